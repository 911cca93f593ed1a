export interface Greeting {
  text: string;
  at: Date;
}

/** What the page may call. `mullion dev` keeps web/generated in step with it. */
export const api = {
  greeter: {
    /** Says hello from Node. */
    greet(name: string): Greeting {
      return { text: `Hello, ${name || "stranger"}, from Node ${process.versions.node}!`, at: new Date() };
    },
  },
};
