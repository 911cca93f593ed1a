/** The system's names for the modifier keys, in the order in which a hand presses them. */
export const MODIFIER_KEYS = { control: "Control_L", alt: "Alt_L", super: "Super_L", shift: "Shift_L" } as const;
