import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // A process for each file: GTK binds a process to one thread and one display.
    pool: "forks",
    maxWorkers: Number(process.env.MULLION_TEST_WORKERS ?? 2),
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 20 } },
    projects: [
      { extends: true, test: { name: "unit", include: ["test/unit/**/*.test.{js,jsx}"] } },
      {
        extends: true,
        test: {
          name: "e2e",
          include: ["test/e2e/**/*.test.{js,jsx}"],
          setupFiles: ["test/support/desktop-session.js"],
          // The built package runs as Node itself loads it.
          server: { deps: { external: [/\/dist\//] } },
        },
      },
    ],
  },
});
