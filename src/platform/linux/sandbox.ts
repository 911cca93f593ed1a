import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const NAMESPACES = ["--unshare-pid", "--unshare-net", "--unshare-uts", "--unshare-ipc"];
const MOUNTS = ["--ro-bind", "/", "/", "--proc", "/proc", "--dev", "/dev"];

let allowed: boolean | undefined;

/**
 * Whether the web process can be sandboxed here. The engine aborts the whole app when it is told to use a sandbox
 * that cannot start, as in many containers and under AppArmor's limit on user namespaces, so this tries one first.
 */
export function canSandbox(): boolean {
  allowed ??=
    existsSync("/.flatpak-info") ||
    (existsSync("/usr/bin/xdg-dbus-proxy") &&
      spawnSync("/usr/bin/bwrap", [...NAMESPACES, ...MOUNTS, "/bin/true"], { stdio: "ignore" }).status === 0);
  return allowed;
}
