// Builds the command when npm installs this repository from a git address.
import { spawnSync } from "node:child_process";
import process from "node:process";
import { pnpm, root } from "./workspace.js";

// pnpm runs this script too, in every install of the workspace, and must not start itself again.
if (process.env.npm_config_user_agent?.startsWith("npm/") && !process.env.HAULWISE_PREPARING) {
  const filters = ["--filter=haulwise", "--filter=@haulwise/cli..."];
  const env = { ...process.env, HAULWISE_PREPARING: "1", CI: "true" };
  for (const step of [
    ["install", "--frozen-lockfile", ...filters],
    ["--config.verify-deps-before-run=false", "run", "apps"],
  ]) {
    const shell = process.platform === "win32";
    const { status } = spawnSync("npx", [...pnpm, ...step], {
      cwd: root,
      env,
      shell,
      stdio: "inherit",
    });
    if (status !== 0) process.exit(status ?? 1);
  }
}
