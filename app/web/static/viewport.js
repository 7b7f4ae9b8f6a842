// Panning, zooming and dragging. A box is [left, bottom, right, top], with y upwards.

// The whole box in the middle of so many pixels.
export function viewport([left, bottom, right, top], { width, height }) {
  const scale = Math.min(width / (right - left), height / (top - bottom));
  const [x0, y0] = [(left + right - width / scale) / 2, (bottom + top + height / scale) / 2];
  return {
    scale,
    box: [x0, y0 - height / scale, x0 + width / scale, y0],
    screen: ([x, y]) => [(x - x0) * scale, (y0 - y) * scale],
    world: ([u, v]) => [x0 + u / scale, y0 - v / scale],
    points(line) {
      return line.map((point) => this.screen(point).join(",")).join(" ");
    },
  };
}

export function pointOf(event, view) {
  const corner = event.target.closest(".canvas").getBoundingClientRect();
  return view.world([event.clientX - corner.left, event.clientY - corner.top]);
}

// `move` gets the pixels moved since the start. A press that stays put is a click.
export function drag(start, { move, end, click }) {
  if (start.button !== 0) return;
  start.stopPropagation();
  const over = new AbortController();
  let moved = false;
  const onmove = (event) => {
    const [dx, dy] = [event.clientX - start.clientX, event.clientY - start.clientY];
    moved ||= Math.hypot(dx, dy) > 3;
    if (moved) move(dx, dy, event);
  };
  const onup = (event) => {
    over.abort();
    if (moved) end?.();
    else if (event.type === "pointerup") click?.(start);
  };
  for (const [name, listener] of Object.entries({ pointermove: onmove, pointerup: onup, pointercancel: onup })) {
    addEventListener(name, listener, { signal: over.signal });
  }
}

// The handlers of a canvas. `widths` are the least and the greatest that may be shown.
export function panning(view, show, widths, click) {
  const pan = (dx, dy) => show(view.box.map((edge, index) => edge + (index % 2 ? dy : -dx) / view.scale));
  return {
    onpointerdown: (event) => drag(event, { move: pan, click }),
    onwheel(event) {
      event.preventDefault();
      const [at, width] = [pointOf(event, view), view.box[2] - view.box[0]];
      const factor = Math.min(Math.max(width * 1.25 ** Math.sign(event.deltaY), widths[0]), widths[1]) / width;
      show(view.box.map((edge, index) => at[index % 2] + (edge - at[index % 2]) * factor));
    },
  };
}

// A `ref` that keeps `size` at the element's own.
export function measured(size, then) {
  return (node) => {
    node.observer ??= new ResizeObserver(() => {
      if (!node.clientWidth || !node.clientHeight) return;
      Object.assign(size, { width: node.clientWidth, height: node.clientHeight });
      then();
    });
    if (!node.observed) node.observer.observe(node);
    node.observed = true;
  };
}
