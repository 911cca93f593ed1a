const PROPERTY = "--mullion-drag";
const CONTROLS = "a[href], button, input, label, select, summary, textarea, :read-write";

const isDraggable = (element: Element): boolean =>
  getComputedStyle(element).getPropertyValue(PROPERTY).trim() === "drag";

/** `path` goes from the pressed element outwards. A control that merely inherits `drag` stays a control. */
function isRegion(path: Element[]): boolean {
  const end = path.findIndex((element) => !isDraggable(element));
  const draggable = end === -1 ? path : path.slice(0, end);
  return draggable.length > 0 && !draggable.slice(0, -1).some((element) => element.matches(CONTROLS));
}

function isOnScrollbar({ offsetX, offsetY }: MouseEvent, element: Element): boolean {
  const { clientWidth, clientHeight, scrollWidth, scrollHeight } = element;
  return (
    (scrollHeight > clientHeight && offsetX >= clientWidth) || (scrollWidth > clientWidth && offsetY >= clientHeight)
  );
}

/** Makes the regions marked `--mullion-drag: drag` act as a title bar. */
export function watchDragRegions(actions: { move(): unknown; toggleMaximize(): unknown }): void {
  addEventListener("mousedown", (event) => {
    if (!event.isTrusted || event.button !== 0 || event.defaultPrevented) return;
    const path = event.composedPath().filter((node) => node instanceof Element);
    if (!path[0] || !isRegion(path) || isOnScrollbar(event, path[0])) return;
    event.preventDefault();
    if (event.detail === 2) actions.toggleMaximize();
    else actions.move();
  });
}
