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

/** Chromium's own way to read a dropped folder, which the compiler's types lack. Only it works on a page from the disk. */
type WithHandle = DataTransferItem & { getAsFileSystemHandle?(): Promise<FileSystemHandle | null> };
type FolderHandle = FileSystemDirectoryHandle & { values(): AsyncIterable<FileSystemHandle> };

async function filesOfHandle(handle: FileSystemHandle | null, folder = ""): Promise<DroppedFile[]> {
  if (!handle || handle.name.startsWith(".")) return [];
  const path = folder + handle.name;
  if (handle.kind === "file") return [{ path, file: await (handle as FileSystemFileHandle).getFile() }];
  const files: DroppedFile[] = [];
  for await (const inner of (handle as FolderHandle).values()) files.push(...(await filesOfHandle(inner, `${path}/`)));
  return files;
}

/** Without hidden files. */
export const chosenFiles = (files: FileList | null): DroppedFile[] =>
  [...(files ?? [])]
    .map((file) => ({ path: file.webkitRelativePath || file.name, file }))
    .filter(({ path }) => !/(^|\/)\./.test(path));

export async function droppedFiles({ items, files }: DataTransfer): Promise<DroppedFile[]> {
  const dropped: WithHandle[] = [...items].filter(({ kind }) => kind === "file");
  if (!dropped.some((item) => item.webkitGetAsEntry()?.isDirectory)) return chosenFiles(files);
  // The items can be read only until the event has been handled, so all are asked before any is awaited.
  const lists = dropped.map(
    (item) =>
      item.getAsFileSystemHandle?.().then(filesOfHandle) ?? filesUnder(item.webkitGetAsEntry() as FileSystemEntry),
  );
  return (await Promise.all(lists)).flat();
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
