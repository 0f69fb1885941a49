const VERSION = 20;
const UTF8_NAMES = 0x800;
const FIRST_DAY = 0x21;
const LARGEST = 2 ** 31;
const MOST_FILES = 0xffff;

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/**
 * Puts files into a zip without compressing them, since a job takes one file.
 * @param {import('./folders.js').Member[]} files
 * @param {string} name
 */
export async function zip(files, name) {
  const bytes = files.reduce((sum, { file }) => sum + file.size, 0);
  if (bytes >= LARGEST) throw new Error('These files are too large to send together.');
  if (files.length >= MOST_FILES) throw new Error('These files are too many to send together.');

  const entries = [];
  const directory = [];
  let offset = 0;
  for (const member of files) {
    const { file } = member;
    const path = new TextEncoder().encode(member.path);
    const facts = [VERSION, UTF8_NAMES, 0, 0, FIRST_DAY, ...halves(await crcOf(file), file.size, file.size), path.length, 0];
    const entry = new Blob([words([...halves(0x04034b50), ...facts]), path, file]);
    directory.push(words([...halves(0x02014b50), VERSION, ...facts, 0, 0, 0, ...halves(0, offset)]), path);
    entries.push(entry);
    offset += entry.size;
  }
  const end = words([...halves(0x06054b50), 0, 0, files.length, files.length, ...halves(new Blob(directory).size, offset), 0]);
  return new File([...entries, ...directory, end], name);
}

/** @param {File} file */
async function crcOf(file) {
  let crc = ~0;
  const content = await file.arrayBuffer().catch(() => {
    throw new Error(`${file.name} has changed or moved. Choose it again.`);
  });
  for (const byte of new Uint8Array(content)) crc = CRC_TABLE[(crc ^ byte) & 0xff] ^ (crc >>> 8);
  return ~crc;
}

/**
 * 32-bit numbers as 16-bit words, the low one first.
 * @param {number[]} numbers
 */
function halves(...numbers) {
  return numbers.flatMap(number => [number & 0xffff, number >>> 16]);
}

/** @param {number[]} values */
function words(values) {
  return Uint8Array.from(values.flatMap(word => [word & 0xff, word >>> 8]));
}
