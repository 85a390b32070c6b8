import { list } from "tar";

export function filesIn(tarball: string) {
  const files: string[] = [];
  list({
    file: tarball,
    sync: true,
    onReadEntry({ type, path }) {
      if (type === "File") files.push(path.replace("package/", ""));
    },
  });
  return files.sort();
}
