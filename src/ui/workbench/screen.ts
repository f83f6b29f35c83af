/** The size of a screen in characters, and whether it may use colour. */
export interface Screen {
  width: number;
  height: number;
  colored: boolean;
}

export const ACCENT = "#56b4e9";
export const WARNING = "#e69f00";
