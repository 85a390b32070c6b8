export function defineReport(): void {}
