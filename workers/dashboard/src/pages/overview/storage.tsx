import { type Capacity, type DatabaseRecord, formatBytes, MAX_DATABASE_BYTES, problemOf } from "@waybill/contracts";
import { Card } from "../../ui/blocks.tsx";
import type { Html } from "../../ui/layout.tsx";

export function StorageWarning({ capacity: { is_low, days_left, summary } }: { capacity: Capacity }): Html {
  return (
    <>
      {is_low && (
        <p class={(days_left ?? Infinity) < 3 ? "notice bad" : "notice warn"} role="alert">
          <strong>Storage is running low.</strong> {summary}
        </p>
      )}
    </>
  );
}

export function Databases({ capacity: { data, summary } }: { capacity: Capacity }): Html {
  return (
    <Card title="Storage">
      <div class="storage">
        <p>{summary}</p>
        <ul>
          {data.map((database) => (
            <li class={database.state === "up" ? undefined : "troubled"}>
              <span>{data.length === 1 ? "Database" : `Database ${database.number}`}</span>
              <Fullness database={database} />
            </li>
          ))}
        </ul>
      </div>
    </Card>
  );
}

function Fullness({ database }: { database: DatabaseRecord }): Html {
  const { number, state, bytes, has_room } = database;
  if (bytes === null) {
    return (
      <span>
        <span class={state === "unopened" ? "badge neutral" : "badge bad"}>{state}</span> {problemOf(database)}
      </span>
    );
  }
  const text = `${formatBytes(bytes)} of 10 GB`;
  return (
    <>
      <progress max={MAX_DATABASE_BYTES} value={bytes} aria-label={`Database ${number}: ${text}`} />
      <span class="muted">{has_room ? text : `${text}, filled`}</span>
    </>
  );
}
