/** The one form in which a result is printed or stored. */
export const resultText = (result: object): string => `${JSON.stringify(result)}\n`;
