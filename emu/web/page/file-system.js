// What Emscripten's file system in memory needs to serve the native code.

/** @import { FileStream, FileSystem } from "./machine.js" */

const READ_AHEAD_BYTES = 4 * 2 ** 20; // each request to the browser takes milliseconds
const SEEK_CUR = 1;
const SEEK_END = 2;

/**
 * A file's `llseek`.
 * @param {() => number} length
 * @returns {(stream: FileStream, offset: number, whence: number) => number}
 */
export function seeker(length) {
    return (stream, offset, whence) =>
        offset + ({ [SEEK_CUR]: stream.position, [SEEK_END]: length() }[whence] ?? 0);
}

/**
 * Makes a read-only file that is read from the user's as needed, so that any size will do.
 * @param {FileSystem} FS
 * @param {File} file
 */
export function lendFile(FS, file) {
    const node = FS.create(file.name);
    let start = 0;
    let ahead = new Int8Array(0);
    node.usedBytes = file.size;
    node.stream_ops = {
        read(_stream, heap, at, length, position) {
            if (position < start || Math.min(position + length, file.size) > start + ahead.length) {
                const part = file.slice(position, position + Math.max(length, READ_AHEAD_BYTES));
                ahead = new Int8Array(new FileReaderSync().readAsArrayBuffer(part));
                start = position;
            }
            const bytes = ahead.subarray(position - start, position - start + length);
            heap.set(bytes, at);
            return bytes.length;
        },
        llseek: seeker(() => file.size),
    };
}

/**
 * Emscripten's dup and fstat go by a file's name, but a spool is unlinked as soon as it is open.
 * So a name is made to stay until its file is closed.
 * @param {FileSystem} FS
 */
export function deferUnlinking(FS) {
    const { close, unlink } = FS;
    /** @type {Set<string>} */
    const doomed = new Set();
    /** @param {string} path */
    const isOpen = (path) => FS.streams.some((stream) => stream?.path === path);
    FS.unlink = (path) => (isOpen(path) ? void doomed.add(path) : unlink(path));
    FS.close = (stream) => {
        close(stream);
        if (doomed.has(stream.path) && !isOpen(stream.path)) {
            doomed.delete(stream.path);
            unlink(stream.path);
        }
    };
}
