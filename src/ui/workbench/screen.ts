/** The room that a screen has. */
export interface Screen {
  width: number;
  height: number;
  colored: boolean;
}

export const ACCENT = "#56b4e9";
export const WARNING = "#e69f00";
