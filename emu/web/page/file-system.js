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
 * Emscripten's dup and fstat go by a file's name, but a spool is unlinked as soon as it is open. So
 * such a file is only moved aside until it is closed. It cannot stay where it is: mkstemp takes its
 * names from the clock, which browsers make coarse.
 * @param {FileSystem} FS
 */
export function deferUnlinking(FS) {
    const { close, unlink } = FS;
    const prefix = "/tmp/unlinked-";
    let count = 0;
    /** @param {string} path */
    const streamsOf = (path) =>
        FS.streams.flatMap((stream) => (stream?.path === path ? [stream] : []));
    FS.unlink = (path) => {
        if (streamsOf(path).length === 0) {
            return unlink(path);
        }
        const aside = `${prefix}${count++}`;
        FS.rename(path, aside);
        streamsOf(path).forEach((stream) => (stream.path = aside));
    };
    FS.close = (stream) => {
        close(stream);
        if (stream.path.startsWith(prefix) && streamsOf(stream.path).length === 0) {
            unlink(stream.path);
        }
    };
}
