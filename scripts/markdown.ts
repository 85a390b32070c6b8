const GENERATED = "<!-- Written by `npm run generate`. Edit the source, not this file. -->";

export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [header, header.map(() => "---"), ...rows].map(line).join("\n");
}

export const page = (...blocks: string[]): string => `${[GENERATED, ...blocks].filter(Boolean).join("\n\n")}\n`;
