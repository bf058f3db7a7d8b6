// What the page uses of machine.js, which Emscripten writes. station.h describes the functions.
// A pointer is a number.

declare global {
    /** Workers have it, but the page's types do not. */
    class FileReaderSync {
        readAsArrayBuffer(blob: Blob): ArrayBuffer;
    }
}

export interface FileStream {
    path: string;
    position: number;
}

/** How Emscripten's file system reads and writes one file. */
export interface StreamOperations {
    read?(
        stream: FileStream,
        heap: Int8Array,
        at: number,
        length: number,
        position: number,
    ): number;
    write?(
        stream: FileStream,
        heap: Int8Array,
        at: number,
        length: number,
        position: number,
    ): number;
    llseek(stream: FileStream, offset: number, whence: number): number;
}

export interface FileSystem {
    streams: (FileStream | null)[];
    ignorePermissions: boolean;
    create(path: string): { stream_ops: StreamOperations; usedBytes: number };
    open(path: string, flags: string): FileStream;
    getStream(descriptor: number): FileStream;
    close(stream: FileStream): void;
    chdir(path: string): void;
    mkdir(path: string): void;
    mkdirTree(path: string): void;
    readdir(path: string): string[];
    readFile(path: string): Uint8Array<ArrayBuffer>;
    writeFile(path: string, bytes: Uint8Array): void;
    rename(path: string, to: string): void;
    unlink(path: string): void;
}

export interface Machine {
    FS: FileSystem;
    ENV: Record<string, string>;
    HEAPU32: Uint32Array;
    UTF8ToString(text: number): string;
    allocateUTF8(text: string): number;
    _malloc(size: number): number;
    _free(memory: number): void;
    _fflush(stream: number): number;
    _command_dispatch(argc: number, argv: number): number;
    _station_open(argc: number, argv: number): number;
    _station_turn(station: number, watched: boolean): number;
    _station_type(station: number, text: number): void;
    _station_is_connected(station: number): number;
    _station_take_typescript(station: number): number;
    _station_press(station: number, keys: number): void;
    _station_picture_number(station: number): number;
    _station_screen_path(station: number, screen: number): number;
    _station_screen_text(station: number, screen: number): number;
    _station_operate(station: number, job: number): void;
    _station_submit(station: number, argc: number, argv: number): void;
    _station_outcome(station: number): number;
    _station_kill_jobs(station: number): void;
}

export default function createMachine(settings: {
    preRun: ((machine: Machine) => void)[];
    instantiateWasm(
        imports: WebAssembly.Imports,
        done: (instance: WebAssembly.Instance) => void,
    ): object;
}): Promise<Machine>;
