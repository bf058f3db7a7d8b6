// The C program inside a worker, with what a process would have: arguments, standard streams and
// files. The user's files are read in place, in the folder /in, and never leave the browser.

import { deferUnlinking, lendFile } from "./file-system.js";
import createMachine from "./machine.js";

/** @import { Machine } from "./machine.js" */
/** @import { Assets, Output } from "./messages.js" */

const LARGEST_COPY = 256 * 2 ** 20; // more than the machine can read of a pack

export class Process {
    /** @type {Output} */
    #output = { printed: "", messages: "" };

    /** Called after each write to a standard stream. */
    onOutput = () => {};

    /** @param {Assets} assets */
    static async start(assets) {
        const machine = await createMachine({
            preRun: [(starting) => (starting.ENV.CDC6600_SYSTEM_PACK = "/system.pack")],
            instantiateWasm(imports, done) {
                done(new WebAssembly.Instance(assets.code, imports));
                return {};
            },
        });
        machine.FS.writeFile("/system.pack", new Uint8Array(assets.systemPack));
        return new Process(machine);
    }

    /** @param {Machine} machine */
    constructor(machine) {
        this.c = machine;
        machine.FS.ignorePermissions = true; // the umask would leave new files unreadable
        machine.FS.mkdir("/in");
        machine.FS.mkdir("/out");
        machine.FS.chdir("/in");
        deferUnlinking(machine.FS);
        this.#redirect(1, "printed");
        this.#redirect(2, "messages");
    }

    /**
     * A file takes the place of Emscripten's terminal, which would get progress lines.
     * @param {number} descriptor
     * @param {keyof Output} name
     */
    #redirect(descriptor, name) {
        const { FS } = this.c;
        const decoder = new TextDecoder();
        FS.create(`/${name}`).stream_ops = {
            write: (_stream, heap, at, length) => {
                this.#output[name] += decoder.decode(heap.slice(at, at + length), { stream: true });
                this.onOutput();
                return length;
            },
            llseek: (stream) => stream.position,
        };
        FS.close(FS.getStream(descriptor));
        FS.open(`/${name}`, "a"); // which takes the lowest free descriptor
    }

    /** What has been written since the last call. */
    takeOutput() {
        const output = this.#output;
        this.#output = { printed: "", messages: "" };
        return output;
    }

    /** @param {string} folder */
    #list(folder) {
        return this.c.FS.readdir(folder).filter((name) => name !== "." && name !== "..");
    }

    /**
     * Makes these the files of the current folder.
     * @param {File[]} files
     */
    offer(files) {
        this.#list("/in").forEach((name) => this.c.FS.unlink(name));
        files.forEach((file) => lendFile(this.c.FS, file));
    }

    /**
     * As offer, but the files are copied and may be changed.
     * @param {File[]} files
     */
    async offerCopies(files) {
        for (const file of files) {
            this.c.FS.mkdirTree(`/in/${file.name}`.replace(/[^/]*$/, ""));
            const start = file.slice(0, LARGEST_COPY);
            this.c.FS.writeFile(file.name, new Uint8Array(await start.arrayBuffer()));
        }
    }

    /** Removes the files from /out, and returns them. */
    takeFiles() {
        const { FS } = this.c;
        return this.#list("/out").map((name) => {
            const file = new File([FS.readFile(`/out/${name}`)], name);
            FS.unlink(`/out/${name}`);
            return file;
        });
    }

    /**
     * Returns argc and argv, which are never freed.
     * @param {string[]} args
     * @returns {[number, number]}
     */
    commandLine(args) {
        const pointers = [...args.map((argument) => this.c.allocateUTF8(argument)), 0];
        const argv = this.c._malloc(4 * pointers.length);
        this.c.HEAPU32.set(pointers, argv / 4);
        return [args.length, argv];
    }

    /**
     * Lends a C function a string.
     * @param {string} text
     * @param {(pointer: number) => void} use
     */
    withString(text, use) {
        const pointer = this.c.allocateUTF8(text);
        use(pointer);
        this.c._free(pointer);
    }

    /**
     * Reads a string that the caller of a C function must free.
     * @param {number} pointer
     */
    takeString(pointer) {
        const text = this.c.UTF8ToString(pointer);
        this.c._free(pointer);
        return text;
    }
}

/**
 * The message for an exception out of the C program. One that called exit has said why itself.
 * @param {unknown} error
 */
export function crashMessage(error) {
    const hasExited = typeof error === "object" && error !== null && "status" in error;
    return hasExited ? "" : `cdc6600: ${error}\n`;
}
