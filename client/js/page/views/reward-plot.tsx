// The paper's figure of the reward by rank, on a logarithmic scale, with one license placed on it.

import { b1, b2, type Schedule } from '@argus/js';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

import { ARG, shortArg } from '../format.js';

const HEIGHT = 280;
const MARGIN = { top: 22, right: 12, bottom: 38, left: 46 };

/** The numbers of informers that get a curve of their own. */
const CROWDS = [5, 10, 15];
const FEWEST_RANKS = 20;
const MOST_GRID_LINES = 7;

const compact = new Intl.NumberFormat('en-US', {
  notation: 'compact',
  maximumSignificantDigits: 1,
});
const decadeLabel = (decade: number) =>
  decade < -3 ? `1e${decade}` : compact.format(10 ** decade);
const decadeOf = (amount: bigint) => Math.log10(Number(amount) / Number(ARG));
const upTo = (last: number) => Array.from({ length: last }, (_, i) => i + 1);

interface Point {
  rank: number;
  amount: bigint;
}

interface Props {
  schedule: Schedule;
  /** The reports that the license has. */
  reports: number;
  showsNext: boolean;
}

export function RewardPlot({ schedule, reports, showsNext }: Props) {
  const { frame, width } = useWidth();
  const ranks = Math.max(schedule.ranks, FEWEST_RANKS);

  // A logarithmic scale has no place for zero.
  const curve = (last: number, atTheEnd: bigint): Point[] =>
    upTo(Math.min(last, ranks))
      .map((rank) => ({ rank, amount: b1(schedule, rank) + atTheEnd }))
      .filter(({ amount }) => amount > 0n);
  const guaranteed = curve(ranks, 0n);
  const crowds = CROWDS.map((size) => ({ size, points: curve(size, b2(schedule, size)) }));
  const present = curve(reports, b2(schedule, reports));
  const next = curve(reports + 1, b2(schedule, reports + 1)).find(
    ({ rank }) => showsNext && rank > reports,
  );

  const drawn = [guaranteed, present, next ?? [], ...crowds.map(({ points }) => points)].flat();
  const top = Math.ceil(decadeOf(schedule.bounty));
  const bottom = Math.floor(Math.min(top - 1, ...drawn.map(({ amount }) => decadeOf(amount))));
  const stride = Math.ceil((top - bottom) / MOST_GRID_LINES);
  const decades = upTo(Math.floor((top - bottom) / stride) + 1).map((i) => top - (i - 1) * stride);

  const [right, floor] = [width - MARGIN.right, HEIGHT - MARGIN.bottom];
  const x = (rank: number) => MARGIN.left + ((rank - 0.5) / ranks) * (right - MARGIN.left);
  const level = (decade: number) =>
    floor - ((decade - bottom) / (top - bottom)) * (floor - MARGIN.top);
  const y = (amount: bigint) => (amount > 0n ? level(decadeOf(amount)) : floor);
  const line = (points: Point[]) =>
    points.map(({ rank, amount }) => `${x(rank)},${y(amount)}`).join(' ');
  const dot = (kind: string, radius: number, { rank, amount }: Point) => (
    <circle key={rank} class={kind} cx={x(rank)} cy={y(amount)} r={radius}>
      <title>
        Rank {rank}: {shortArg(amount)} ARG
      </title>
    </circle>
  );

  return (
    <figure ref={frame} class="plot">
      <svg
        viewBox={`0 0 ${width} ${HEIGHT}`}
        role="img"
        aria-label="The reward falls with each rank, and with each informer who follows, down to the guarantee."
      >
        <text x={MARGIN.left - 8} y={9} text-anchor="end">
          ARG
        </text>
        {decades.map((decade) => (
          <g key={decade}>
            <line class="grid" x1={MARGIN.left} x2={right} y1={level(decade)} y2={level(decade)} />
            <text x={MARGIN.left - 8} y={level(decade) + 4} text-anchor="end">
              {decadeLabel(decade)}
            </text>
          </g>
        ))}
        {upTo(ranks)
          .filter((rank) => rank === 1 || rank % (ranks > 30 ? 10 : 5) === 0)
          .map((rank) => (
            <text key={rank} x={x(rank)} y={floor + 17} text-anchor="middle">
              {rank}
            </text>
          ))}
        <text x={(MARGIN.left + right) / 2} y={HEIGHT - 4} text-anchor="middle">
          rank, in the order of reveals
        </text>

        {guaranteed.length > 0 && (
          <polygon
            class="under"
            points={`${x(1)},${floor} ${line(guaranteed)} ${x(guaranteed.length)},${floor}`}
          />
        )}
        {crowds.map(({ size, points }) => {
          const end = points.at(-1);
          return (
            end && (
              <g key={size}>
                <polyline class="crowd" points={line(points)} />
                <text x={x(end.rank) + 6} y={y(end.amount) + 3}>
                  if {size} report
                </text>
              </g>
            )
          );
        })}
        <polyline class="guarantee" points={line(guaranteed)} />
        {guaranteed.map((point) => dot('guarantee', 2.5, point))}
        {next && (
          <line
            class="range"
            x1={x(next.rank)}
            x2={x(next.rank)}
            y1={y(next.amount)}
            y2={y(b1(schedule, next.rank))}
          />
        )}
        {present.map((point) => dot('present', 5, point))}
        {next && dot('next', 5, next)}
      </svg>
      <figcaption class="note legend">
        {guaranteed.length > 0 && <span class="key locked">guaranteed</span>}
        {present.length > 0 && <span class="key paid">informers so far</span>}
        {next && <span class="key upcoming">the next, down to its guarantee</span>}
      </figcaption>
    </figure>
  );
}

/** The plot is drawn at its real width, so that its text keeps its size on a phone. */
function useWidth() {
  const frame = useRef<HTMLElement>(null);
  const [width, setWidth] = useState(600);
  useLayoutEffect(() => {
    const measure = () => setWidth((known) => frame.current?.clientWidth || known);
    const observer = new ResizeObserver(measure);
    observer.observe(frame.current!);
    measure();
    return () => observer.disconnect();
  }, []);
  return { frame, width };
}
