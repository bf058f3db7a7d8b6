// tools/web copies the package's module to xterm.js, beside the page's own.
export * from "@xterm/xterm";
