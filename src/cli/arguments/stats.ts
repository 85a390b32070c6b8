export function defineStats(): void {}
