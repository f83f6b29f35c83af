/** @jsxImportSource preact */

/** The page's script. */

import type { JSX } from "preact";
import { render } from "preact";
import { useState } from "preact/hooks";
import { Tabs } from "./controls.js";
import { MeasureView } from "./measure-view.js";
import { WorkbenchView } from "./workbench-view.js";

const VIEWS = { measure: "Measure a line", simulate: "Monte Carlo workbench" };

function App(): JSX.Element {
  const [view, setView] = useState<keyof typeof VIEWS>("measure");
  // A view that has been opened stays, hidden, so that nothing in it is lost.
  const [hasWorkbench, setHasWorkbench] = useState(false);
  function choose(chosen: keyof typeof VIEWS): void {
    setView(chosen);
    if (chosen === "simulate") setHasWorkbench(true);
  }
  return (
    <>
      <Tabs name="Views" labels={VIEWS} chosen={view} onChoose={choose} />
      <MeasureView isActive={view === "measure"} />
      {hasWorkbench && <WorkbenchView isActive={view === "simulate"} />}
    </>
  );
}

render(<App />, document.getElementById("app") as HTMLElement);
