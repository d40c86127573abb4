import type { Value } from "@lexcsp/core";
import { connect, LimitError, type View } from "@lexcsp/core/advisor";
import { useEffect, useState } from "react";
import { createRoot } from "react-dom/client";
import { model } from "./model.ts";

const connection = connect(model);

function Configurator() {
  const [given, setGiven] = useState<Record<string, Value | undefined>>({});
  const [shown, setShown] = useState<View<typeof model> & { reasons: string[] }>();
  useEffect(() => {
    connection.then(async (shop) => {
      const view = await shop.view({ given, show: ["total"] });
      setShown({ ...view, reasons: await shop.describe(view.conflict, { given }) });
    }).catch((error) => error instanceof LimitError || reportError(error)); // A newer click stopped it.
  }, [given]);
  const choose = (name: string, value: Value) => setGiven({ ...given, [name]: value });
  const option = (name: string, { value, possible }: { value: Value; possible: boolean }) => (
    <label key={`${value}`} className={possible ? "" : "impossible"}>
      <input
        type="radio"
        checked={given[name] === value}
        onChange={() =>
          choose(name, value)}
      />
      {`${value}`}
    </label>
  );
  return shown && (
    <main>
      {Object.entries(shown.fields).map(([name, field]) => (
        <p key={name}>{name} {"values" in field && field.values.map((each) => option(name, each))}</p>
      ))}
      <p>{shown.result.solution && `${shown.result.solution.inverter}: $${shown.result.shown}`}</p>
      {shown.reasons.map((sentence) => <p key={sentence}>{sentence}</p>)}
      <button type="button" onClick={() => setGiven({})}>Start again</button>
    </main>
  );
}

createRoot(document.getElementById("root")!).render(<Configurator />);
