// What the page and its workers say to each other.

/** Fetched once by the page, and shared with every worker. */
export interface Assets {
    code: WebAssembly.Module;
    systemPack: ArrayBuffer;
}

/** A command line without "cdc6600", and the files in its folder. It may write in /out. */
export interface Request {
    args: string[];
    files: File[];
    /** Whether the command opens its files for writing, and so gets copies. */
    writable?: boolean;
}

/** Standard output and standard error since the last report. */
export interface Output {
    printed: string;
    messages: string;
}

/** The exit status, and the files in /out. */
export interface Outcome {
    status: number;
    files: File[];
}

export interface Result extends Output, Outcome {}

export interface CommandReport extends Output {
    outcome?: Outcome;
}

/** Whether changes to the user pack are stored; if not, why. */
export type Keeping = "kept" | "shared" | "stale" | "failed";

export interface Screen {
    path: string;
    text: string;
}

export type StationOrder =
    | { kind: "open"; assets: Assets; options: string[]; newPack?: Blob }
    | { kind: "type" | "press" | "operate"; text: string }
    | { kind: "watch"; watched: boolean }
    | { kind: "submit"; request: Request }
    | { kind: "keep" | "typed out" | "kill" | "copy pack" };

export interface StationReport extends Partial<CommandReport> {
    typescript?: string;
    screens?: Screen[];
    state?: "logged in" | "hung up" | "down";
    keeping?: Keeping;
    pack?: Blob;
}
