import { commands, type Id } from "./addon.js";

export interface SchemeRequest {
  id: number;
  window: Id | null;
  url: string;
  method: string;
  headers: [string, string][];
}

export interface SchemeCommands {
  schemeRegister(scheme: string): void;
  schemeRespond(request: number, status: number, headers: [string, string][], body: Uint8Array): void;
}

export interface SchemeEvents {
  schemeRequest: SchemeRequest;
}

export const schemes = commands<SchemeCommands>();
