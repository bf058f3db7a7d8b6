// Writes a ZIP archive without compression (PKWARE's APPNOTE, sections 4.3.7, 4.3.12 and 4.3.16).

const MOST_FILES = 0xffff;
const VERSION = 20;
const UTF8_NAMES = 0x800;
const FIRST_DAY = 0x21; // 1 January 1980, the earliest date that there is

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) {
        crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    }
    return crc;
});

/** @param {Uint8Array} bytes */
const crc32 = (bytes) =>
    ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 255] ^ (crc >>> 8), -1);

/** @param {number} value */
const two = (value) => [value & 255, (value >>> 8) & 255];
/** @param {number} value */
const four = (value) => [...two(value), ...two(value >>> 16)];
/** @param {number[][]} fields */
const record = (...fields) => new Uint8Array(fields.flat());

/** @param {{path: string, contents: Blob}[]} files */
export async function zip(files) {
    if (files.length > MOST_FILES) {
        throw new Error(`an archive holds at most ${MOST_FILES} files; download them one by one`);
    }
    const entries = [];
    const directory = [];
    let offset = 0;
    for (const { path, contents } of files) {
        const name = [...new TextEncoder().encode(path)];
        const check = crc32(new Uint8Array(await contents.arrayBuffer()));
        const common = [
            ...[VERSION, UTF8_NAMES, 0, 0, FIRST_DAY].flatMap(two),
            ...[check, contents.size, contents.size].flatMap(four),
            ...[name.length, 0].flatMap(two),
        ];
        const header = record(four(0x04034b50), common, name);
        const unused = Array(10).fill(0);
        entries.push(header, contents);
        directory.push(record(four(0x02014b50), two(VERSION), common, unused, four(offset), name));
        offset += header.length + contents.size;
    }
    const size = new Blob(directory).size;
    const counts = [0, 0, files.length, files.length].flatMap(two);
    const end = record(four(0x06054b50), counts, four(size), four(offset), two(0));
    return new Blob([...entries, ...directory, end]);
}
