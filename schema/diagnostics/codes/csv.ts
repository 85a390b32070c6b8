// The codes for CSV files.
import type { Explanations } from "./explanation.js";

export const csvCodes = {
  CSV_AMBIGUOUS_DATE: {
    meaning: "A date such as `04/03/2027` could mean more than one day.",
    cure: "Give the source `dateOrder: day-first` or `dateOrder: month-first`, or export dates as `2027-03-04`.",
  },
  CSV_CELL: {
    meaning: "A cell that a service needs is empty, or a cell is not the port, number or date that its column takes.",
    cure: "Correct the cell, or leave the row out with `where`. [CSV files](csv.md#cells) lists the accepted forms.",
  },
  CSV_COLUMN_NOT_READ: {
    meaning: "No column is read for an optional key such as `vlan`, but one that is passed over looks like it.",
    cure: "Name the heading under the source's `columns`. If the column means something else, set the key to `false` there.",
  },
  CSV_CUT: {
    meaning:
      "The file ends inside a row or a quote. As a warning: it has no final line end, and its last cell may be incomplete.",
    cure: "Export or copy the file again. If it is whole, close the quote, or end the last line with a line break.",
  },
  CSV_EMPTY: {
    meaning: "A source has no services: its file is empty, has only a header, or has no row that passes `where`.",
    cure: "Export the file again, or correct the filter. If the source is meant to be empty, give it `allowEmpty: true`.",
  },
  CSV_ENCODING: {
    meaning:
      "The source's `encoding` is unknown, or does not fit the file. As a warning: the file seems to need that key.",
    cure: "Save the file as UTF-8, or name its encoding, such as `windows-1251` or `shift_jis`.",
  },
  CSV_HEADER: {
    meaning: "The header is missing or stands below services, or a heading that is needed is missing or doubled.",
    cure: "Name the file's headings under the source's `columns`, or correct the header.",
  },
  CSV_MANGLED_CELL: {
    meaning:
      "A spreadsheet has changed a cell: a port into a date, an id into a rounded number, a date into a count of days, or a formula into an error.",
    cure: "Export the file again. See [Editing in a spreadsheet](csv.md#editing-in-a-spreadsheet).",
  },
  CSV_ROW: {
    meaning: "A row's cells do not line up with the header, because of a stray quote or separator.",
    cure: "Put quotes around a cell that holds a separator, a quote or a line break, and double each quote inside it.",
  },
  CSV_ROW_SKIPPED: {
    meaning:
      "A row is not read, perhaps by mistake. It has too little to be a service, or it misses `where` by a typing mistake.",
    cure: "Complete or correct the row. If it is a note, start it with `#` and a space.",
  },
  CSV_WORKBOOK: {
    meaning: "The file is a workbook, HTML or XML, whatever its name says.",
    cure: 'Open it in a spreadsheet, and save the sheet as "CSV UTF-8".',
  },
} satisfies Explanations;
