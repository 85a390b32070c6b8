// What `netiron selftest` needs.
export { dialectReportAsText } from "./dialect-report.js";
export type { Report } from "./report.js";
export { selftest, type SelftestOptions, type SelftestProgress, type SelftestResult } from "./selftest.js";
export { reportAsText } from "./text.js";
