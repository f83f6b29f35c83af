/** Files from a drop or a file input, with their paths. */

import type { DroppedFile } from "../messages.js";

async function filesUnder(entry: FileSystemEntry): Promise<DroppedFile[]> {
  if (entry.name.startsWith(".")) return [];
  if (entry.isFile) {
    const file = await new Promise<File>((found, failed) => (entry as FileSystemFileEntry).file(found, failed));
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: DroppedFile[] = [];
  // A folder is read in batches, until an empty one comes.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((found, failed) => reader.readEntries(found, failed));
    if (batch.length === 0) return files;
    files.push(...(await Promise.all(batch.map(filesUnder))).flat());
  }
}

export const chosenFiles = (files: FileList | null): DroppedFile[] =>
  [...(files ?? [])].map((file) => ({ path: file.webkitRelativePath || file.name, file }));

export async function droppedFiles({ items, files }: DataTransfer): Promise<DroppedFile[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  return entries.some(({ isDirectory }) => isDirectory)
    ? (await Promise.all(entries.map(filesUnder))).flat()
    : chosenFiles(files);
}

/** If all the files are in one folder, its name becomes the title, and leaves their paths. */
export function outOfTheirFolder(files: DroppedFile[]): { title?: string; files: DroppedFile[] } {
  const [folder] = files[0]?.path.split("/") ?? [];
  if (!files.every(({ path }) => path.startsWith(`${folder}/`))) return { files };
  return { title: folder, files: files.map(({ path, file }) => ({ path: path.slice(folder.length + 1), file })) };
}

/** A later file replaces an earlier one of the same path. */
export const together = (...lists: DroppedFile[][]): DroppedFile[] => [
  ...new Map(lists.flat().map((one) => [one.path, one])).values(),
];
