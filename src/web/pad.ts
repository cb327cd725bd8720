type Point = [x: number, y: number];
export type Strokes = Point[][];

const SVG = "http://www.w3.org/2000/svg";
const [ERASER_RADIUS, EDGE] = [12, 4];

/** A surface to write on with a pen, a finger or a mouse. */
export class Pad {
  isErasing = false;
  #strokes: Strokes = [];
  readonly #history: Strokes[] = [];
  /** The pointer that is down. Any other, such as a resting palm, is ignored. */
  #pointer?: number;

  constructor(
    private readonly surface: SVGSVGElement,
    private readonly onChange: () => void = () => {},
  ) {
    surface.addEventListener("pointerdown", (event) => this.#start(event));
    surface.addEventListener("pointermove", (event) => this.#move(event));
    surface.addEventListener("lostpointercapture", (event) => this.#end(event));
    new ResizeObserver(() => this.#fit()).observe(surface);
  }

  get strokes(): Strokes {
    return this.#strokes;
  }

  /** In the middle of a stroke, this takes back that stroke. */
  undo(): void {
    this.#pointer = undefined;
    this.#show(this.#history.pop() ?? this.#strokes);
    this.#fit();
    this.onChange();
  }

  /** Wipes the pad, in a way that can be undone. */
  clear(): void {
    this.#pointer = undefined;
    if (this.#strokes.length > 0) this.#history.push(this.#strokes);
    this.#show([]);
    this.#fit();
    this.onChange();
  }

  #start(event: PointerEvent): void {
    if (this.#pointer !== undefined || event.button !== 0) return;
    this.#pointer = event.pointerId;
    this.surface.setPointerCapture(event.pointerId);
    this.#history.push(this.#strokes);
    if (!this.isErasing) this.#strokes = [...this.#strokes, []];
    this.#move(event);
  }

  #move(event: PointerEvent): void {
    if (event.pointerId !== this.#pointer) return;
    const toPad = this.surface.getScreenCTM()?.inverse();
    const coalesced = event.getCoalescedEvents?.() ?? [];
    const points = (coalesced.length > 0 ? coalesced : [event]).map(({ clientX, clientY }): Point => {
      const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(toPad);
      return [x, y];
    });
    if (!this.isErasing) this.#strokes[this.#strokes.length - 1].push(...points);
    this.#show(this.#strokes.filter((stroke) => !this.isErasing || !points.some((point) => touches(stroke, point))));
  }

  #end(event: PointerEvent): void {
    if (event.pointerId !== this.#pointer) return;
    this.#pointer = undefined;
    this.onChange();
  }

  /** Shrinks the writing if the pad has become too small for it, as when a phone is turned. */
  #fit(): void {
    const { clientWidth: width, clientHeight: height } = this.surface;
    if (width === 0) return;
    const scale = this.#strokes
      .flat()
      .reduce((most, [x, y]) => Math.max(most, (x + EDGE) / width, (y + EDGE) / height), 1);
    this.surface.setAttribute("viewBox", `0 0 ${scale * width} ${scale * height}`);
  }

  #show(strokes: Strokes): void {
    this.#strokes = strokes;
    const path = document.createElementNS(SVG, "path");
    // The first point is given twice, so that a dot shows.
    path.setAttribute("d", strokes.map((stroke) => `M${stroke[0]}L${stroke.join(" ")}`).join(""));
    this.surface.replaceChildren(path);
  }
}

function touches(stroke: Point[], [x, y]: Point): boolean {
  return stroke.some(([x0, y0], i) => {
    const [x1, y1] = stroke[i + 1] ?? [x0, y0];
    const along = Math.min(
      1,
      Math.max(0, ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2) || 0),
    );
    return Math.hypot(x0 + along * (x1 - x0) - x, y0 + along * (y1 - y0) - y) <= ERASER_RADIUS;
  });
}
