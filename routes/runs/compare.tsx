import type { JSX } from "preact";
import type { Context, PageProps } from "../../components/context.ts";
import { ComparisonView } from "../../components/reports/ComparisonView.tsx";
import type { Comparison } from "../../runner/reports/compare.ts";
import { RunLink, RunsPage } from "./(_components)/RunsPage.tsx";

type Data = Comparison | { problem: string; clocksDiffer: boolean };

export const handler = {
  async GET(
    { state: { runs }, url: { searchParams } }: Context,
  ): Promise<{ data: Data; status?: number }> {
    const [before, after] = await Promise.all(
      ["before", "after"].map((side) => runs.get(searchParams.get(side) ?? "")),
    );
    if (!before || !after) {
      return {
        data: { problem: "Cannot find both of those runs.", clocksDiffer: false },
        status: 404,
      };
    }
    try {
      return { data: runs.compare(before, after, searchParams.has("mix-clocks")) };
    } catch (error) {
      const [problem, wayOut = ""] = (error as Error).message.split("\n");
      return { data: { problem, clocksDiffer: wayOut.includes("--mix-clocks") } };
    }
  },
};

export default function Compared({ data, state, url }: PageProps<Data>): JSX.Element {
  return (
    <RunsPage state={state} title="Two runs compared">
      {"problem" in data
        ? (
          <p class="panel problem">
            {data.problem}{" "}
            {data.clocksDiffer && <a href={`${url.search}&mix-clocks`}>Compare them anyway</a>}
          </p>
        )
        : <ComparisonView comparison={data} name={(run) => <RunLink run={run} />} />}
    </RunsPage>
  );
}
