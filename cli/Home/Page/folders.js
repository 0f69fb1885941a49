/** @typedef {{ path: string, file: File }} Member A file, with its path among those that were given together. */

/**
 * The files of a drop, with those in its folders. Call it while the event lasts, since its items do not outlive it.
 * @param {DataTransfer} dropped
 * @returns {Promise<Member[]>}
 */
export async function filesOfDrop(dropped) {
  const items = [...dropped.items].filter(item => item.kind === 'file');
  const found = await Promise.all(items.map(item => {
    const entry = item.webkitGetAsEntry();
    if (entry?.isDirectory) return filesUnder(entry);
    const file = item.getAsFile();
    return file ? [{ path: file.name, file }] : [];
  }));
  return withoutClutter(found.flat());
}

/**
 * @param {HTMLInputElement} picker Of files, or of a folder.
 * @returns {Member[]}
 */
export function filesOfPicker(picker) {
  return withoutClutter([...picker.files ?? []].map(file => ({ path: file.webkitRelativePath || file.name, file })));
}

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<Member[]>}
 */
async function filesUnder(entry) {
  const path = entry.fullPath.slice(1);
  const unreadable = () => new Error(`${path} cannot be read.`);
  if (isClutter(entry.name)) return [];
  if (entry.isFile) {
    const opened = /** @type {FileSystemFileEntry} */ (entry);
    return [{ path, file: await new Promise((take, fail) => opened.file(take, () => fail(unreadable()))) }];
  }

  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const members = [];
  // A folder's entries come in batches, and the last one is empty.
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((take, fail) => reader.readEntries(take, () => fail(unreadable())));
    if (batch.length === 0) return members;
    members.push(...(await Promise.all(batch.map(filesUnder))).flat());
  }
}

/** @param {string} name */
function isClutter(name) {
  return name.startsWith('.') || ['__MACOSX', 'Thumbs.db', 'desktop.ini'].includes(name);
}

/**
 * Leaves out what systems put into folders, and sorts the rest, since a folder's order is not fixed.
 * @param {Member[]} members
 */
function withoutClutter(members) {
  return members
    .filter(({ path }) => !path.split('/').slice(1).some(isClutter))
    .sort((first, second) => first.path < second.path ? -1 : 1);
}
