// The user's own files: picked, or dropped with their folders.
/// <reference lib="dom.iterable" />
import { byId } from "./dom.ts";
import type { Upload } from "./state.ts";

const uploadOf = (file: File): Upload => ({ path: file.name, file });

async function unfold(entry: FileSystemEntry): Promise<Upload[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((...ends) => (entry as FileSystemFileEntry).file(...ends));
    return [{ path: entry.fullPath, file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const uploads: Upload[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...ends) => reader.readEntries(...ends));
    if (batch.length === 0) return uploads;
    for (const child of batch) if (!child.name.startsWith(".")) uploads.push(...await unfold(child));
  }
}

async function dropped({ items, files }: DataTransfer): Promise<Upload[]> {
  const entries = Array.from(items, (item) => item.webkitGetAsEntry()).filter((entry) => entry !== null);
  if (!entries.some(({ isDirectory }) => isDirectory)) return Array.from(files, uploadOf);
  return (await Promise.all(entries.map(unfold))).flat();
}

export function onUploads(open: (uploads: Upload[]) => void): void {
  const picker = byId<HTMLInputElement>("file");
  picker.onchange = () => {
    open(Array.from(picker.files!, uploadOf));
    // Otherwise picking the same file again, after editing it, would do nothing.
    picker.value = "";
  };
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", async (event) => {
    document.body.classList.remove("dropping");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    open(await dropped(event.dataTransfer));
  });
}
