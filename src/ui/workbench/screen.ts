/** The room that a screen has. */
export interface Screen {
  width: number;
  height: number;
  colored: boolean;
}

export const ACCENT = "#56b4e9";
export const WARNING = "#e69f00";

/** As many rows as fit, with the chosen one among them. */
export function windowAround<T>(rows: T[], chosen: number, room: number): T[] {
  const start = Math.max(0, Math.min(chosen - (room >> 1), rows.length - room));
  return rows.slice(start, start + room);
}
