// tools/web copies the package's module to xterm-fit.js, beside the page's own.
export * from "@xterm/addon-fit";
