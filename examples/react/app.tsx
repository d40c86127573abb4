import type { Value } from "@lexcsp/core";
import { connect, LimitError, type View } from "@lexcsp/core/advisor";
import { useEffect, useState } from "react";
import { createRoot } from "react-dom/client";
import { model } from "./model.ts";

const connection = connect(model);

function Configurator() {
  const [given, setGiven] = useState<Record<string, Value | undefined>>({});
  const [shown, setShown] = useState<
    View<typeof model> & { reasons: string[] }
  >();
  useEffect(() => {
    connection.then(async (shop) => {
      const view = await shop.view({ given, show: ["total"] });
      setShown({
        ...view,
        reasons: await shop.describe(view.conflict, { given }),
      });
    }).catch((error) => error instanceof LimitError || reportError(error)); // A newer click stopped it.
  }, [given]);
  return shown && (
    <main>
      {Object.entries(shown.fields).map(([name, field]) => (
        <fieldset key={name}>
          <legend>{name}</legend>
          {"values" in field &&
            field.values.map(({ value, possible }) => (
              <button
                key={`${value}`}
                type="button"
                className={possible ? "" : "impossible"}
                aria-pressed={given[name] === value}
                onClick={() =>
                  setGiven({
                    ...given,
                    [name]: given[name] === value ? undefined : value,
                  })}
              >
                {`${value}`}
              </button>
            ))}
        </fieldset>
      ))}
      <output>
        {shown.result.solution &&
          `${shown.result.solution.inverter}: $${shown.result.shown}`}
      </output>
      {shown.reasons.map((sentence) => <p key={sentence}>{sentence}</p>)}
    </main>
  );
}

createRoot(document.getElementById("root")!).render(<Configurator />);
