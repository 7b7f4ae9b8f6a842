// Bringing a field into view, or else the nearest one that holds it.

import { keyOf } from "./schema.js";

export function reveal(place) {
  const key = keyOf(place);
  const group = [...document.querySelectorAll("[data-group]")].find((node) => node.dataset.group === key);
  const target =
    document.getElementById(`field ${key}`) ?? group?.querySelector("[data-place]") ?? group?.querySelector("button");
  if (!target) return place.length > 1 ? reveal(place.slice(0, -1)) : document.querySelector(".form")?.scrollTo(0, 0);
  target.focus({ preventScroll: true });
  target.scrollIntoView({ block: "center" });
}
