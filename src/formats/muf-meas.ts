/** The index of a measurement's perturbed Touchstone files, in the format of NIST's Microwave Uncertainty Framework. */

import { asMarkup } from "../base/text.js";

export interface MeasFile {
  name: string;
  /** From the folder of the .meas. */
  path: string;
  /** What is moved by one sigma in this file. The nominal file has none. */
  mechanism?: string;
}

const attributes = (values: Record<string, string | number>): string =>
  Object.entries(values)
    .map(([key, value]) => ` ${key}="${asMarkup(String(value))}"`)
    .join("");

function fileList(tag: string, control: string, panel: string, files: MeasFile[]): string[] {
  const head = attributes({
    ControlType: `CustomFormControls.${control}`,
    FullName: `Me_SplitContainer2__${panel}_${tag}`,
    Count: files.length,
  });
  const items = files.flatMap(({ name, path, mechanism }, index) => {
    const cells = mechanism === undefined ? [name, path] : [name, path, mechanism];
    return [
      `      <Item${attributes({ Index: index, Text: name, Count: cells.length })}>`,
      ...cells.map((cell, at) => `        <SubItem${attributes({ Index: at, Text: cell })}/>`),
      "      </Item>",
    ];
  });
  return items.length > 0 ? [`    <${tag}${head}>`, ...items, `    </${tag}>`] : [`    <${tag}${head}/>`];
}

export function writeMeas(nominal: MeasFile, perturbed: MeasFile[]): string {
  const { name } = nominal;
  const unknown = { CreationTime: "unknown", AssemblyVersion: "unknown", UserName: "unknown" };
  const nameBox = {
    ControlType: "System.Windows.Forms.TextBox",
    ControlText: name,
    FullName: "Me_SplitContainer2__MeasurementName",
  };
  return [
    '<?xml version="1.0" encoding="utf-8"?>',
    `<CorrectedMeasurement${attributes({ FileName: `${name}.meas`, ...unknown })}>`,
    "  <Controls>",
    `    <MeasurementName${attributes(nameBox)}/>`,
    ...fileList("MeasSParams", "FLV_FixedDetailsList", "GroupBox2_Panel3", [nominal]),
    ...fileList("PerturbedSParams", "FLV_VariableDetailsListMeas", "GroupBox1_Panel1", perturbed),
    ...fileList("MonteCarloPerturbedSParams", "FLV_VariableDetailsList", "GroupBox3_Panel2", []),
    "  </Controls>",
    "</CorrectedMeasurement>",
    "",
  ].join("\n");
}
