// Loaded into each measured process: writes its peak resident memory, in kilobytes, to descriptor 3.
const { existsSync, readFileSync, writeSync } = process.getBuiltinModule("node:fs");

// On Linux, maxRSS starts from the parent's, so the process's own high-water mark is read instead.
function peak() {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS;
}

process.on("exit", () => writeSync(3, `${peak()}\n`));
