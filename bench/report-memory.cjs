// Loaded ahead of a measured command: writes its peak memory, in kB, to file descriptor 3.
process.on("exit", () => require("node:fs").writeSync(3, String(process.resourceUsage().maxRSS)));
