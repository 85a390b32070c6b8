export const syslogPlaces = ["before-echo", "between-lines", "mid-line", "after-prompt"] as const;
export type SyslogPlace = (typeof syslogPlaces)[number];

const NEWLINE = "\r\n";
/** The golden ratio. Its multiples spread evenly, so a repeated reply is interrupted at a different place each time. */
const STRIDE = (Math.sqrt(5) - 1) / 2;

/** The messages. All but the first are invented, to look like a refusal or a prompt. */
const bodies = (prompt: string): string[] => [
  "System: Interface ethernet 3/8, state down - remote fault",
  "Error: RADIUS server 192.0.2.9 not found",
  `Security: user idle at ${prompt}`,
];

/**
 * Puts syslog messages into replies, the same way on every run. A router's framing of them is unknown, so it varies.
 */
export class Syslog {
  private count = 0;
  private position = 0;

  constructor(private readonly places: readonly SyslogPlace[]) {}

  breakInto(reply: string, prompt: string): string {
    const lastFirst = this.places.map((place) => this.offsetOf(place, reply)).sort((left, right) => right - left);
    return lastFirst.reduce((text, at) => text.slice(0, at) + this.nextMessage(prompt) + text.slice(at), reply);
  }

  private offsetOf(place: SyslogPlace, reply: string): number {
    if (place === "before-echo") return 0;
    if (place === "after-prompt") return reply.length;
    this.position = (this.position + STRIDE) % 1;
    const anywhere = Math.floor(this.position * reply.length);
    return place === "mid-line" ? anywhere : reply.lastIndexOf("\n", anywhere) + 1;
  }

  private nextMessage(prompt: string): string {
    const count = this.count++;
    const time = `Feb  7 ${new Date(count * 1000).toISOString().slice(11, 19)}`;
    const header = count % 2 === 0 ? `SYSLOG: <14>${time} ` : `${time}:I:`;
    const choices = bodies(prompt);
    return (count % 5 < 3 ? NEWLINE : "") + header + (choices[count % choices.length] ?? "") + NEWLINE;
  }
}
