export function defineTrace(): void {}
