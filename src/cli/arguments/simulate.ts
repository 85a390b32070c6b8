export function defineSimulate(): void {}
