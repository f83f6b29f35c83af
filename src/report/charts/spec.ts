/** A Vega-Lite specification, or a part of one. Vega-Lite's compiler checks it when it is rendered. */
export type Spec = Record<string, unknown>;
