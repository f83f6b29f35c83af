import { estimator } from "./estimator.js";

/** Zo = (R + jωL)/γ, Marks & Williams (16), with R and L fitted at the frequencies where the comparison is trusted. */
export const broadband = estimator({
  id: "broadband",
  label: "Broadband",
  color: "#117733",
  needs: ["series", "gamma"],
  estimate: ({ div }, { series, gamma }) => div(series, gamma),
});
