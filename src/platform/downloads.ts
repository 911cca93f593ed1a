import { commands, type Id } from "./addon.js";

export interface DownloadCommands {
  /** Starts writing to a file that does not exist yet. */
  downloadAccept(window: Id, download: number, path: string): void;
  /** Cancels the download unless it has ended. No more of its events follow. */
  downloadRelease(window: Id, download: number): void;
  /** The user's folder for downloads, or "" if they have named none. */
  downloadFolder(): string;
}

export interface DownloadEvents {
  /** `name` is the server's or the page's word. */
  downloadOffered: { download: number; url: string; name: string };
  /** `failure` is "" for success. */
  downloadEnded: { download: number; url: string; failure: string; wasOffered: boolean };
}

export const downloads = commands<DownloadCommands>();
