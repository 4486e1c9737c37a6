// Steps through a trace. Every word is in the markup already: this only chooses what to show.
{
  const trace = document.querySelector(".trace");
  const grid = trace.querySelector(":scope > .grid");
  const dock = trace.querySelector(".dock");
  const steps = [...grid.querySelectorAll(".step")];
  const arrows = new Arrows(grid, dock.querySelector(".legend"));
  const control = (action) => dock.querySelector(`[data-action=${action}]`);
  const idOf = (step) => Number(step.dataset.id);
  const shown = () =>
    steps.filter((step) => trace.classList.contains("all") || !step.matches(".minor:not(.opened)"));
  let current;

  const select = (step, scroll = true) => {
    if (!step) {
      return;
    }
    const changing = [current ?? step, step];
    const heights = () => String(changing.map((row) => row.offsetHeight));
    const before = heights();
    current = step;
    for (const each of steps) {
      each.classList.toggle("current", each === step);
      each.classList.toggle("future", idOf(each) > idOf(step));
    }
    // The current row shows its whole source line, which may move the rows below it.
    if (heights() !== before) {
      arrows.layOut();
    }
    const list = shown();
    dock.querySelector(".position").textContent = `step ${list.indexOf(step) + 1} of ${list.length}`;
    dock.querySelector(".now").replaceChildren(step.querySelector("template").content.cloneNode(true));
    control("all")?.setAttribute("aria-pressed", trace.classList.contains("all"));
    arrows.focus(idOf(step));
    if (scroll) {
      step.scrollIntoView({ block: "nearest" });
    }
  };

  const layOut = (scroll) => {
    arrows.layOut();
    // The current step may just have been hidden.
    select(shown().findLast((step) => !current || idOf(step) <= idOf(current)) ?? shown()[0], scroll);
  };

  /** Shows the run of hidden events that a fold stands for. */
  const unfold = (fold) => {
    fold.classList.add("opened");
    for (let row = fold.nextElementSibling; row?.matches(".minor"); row = row.nextElementSibling) {
      row.classList.add("opened");
    }
    layOut(false);
  };

  const goTo = (id) => {
    const step = steps.findLast((each) => idOf(each) <= id) ?? steps[0];
    let fold = step;
    while (fold?.matches(".minor")) {
      fold = fold.previousElementSibling;
    }
    if (fold !== step) {
      unfold(fold);
    }
    select(step);
  };

  const move = (distance) => select(shown()[shown().indexOf(current) + distance]);
  const actions = {
    first: () => select(shown()[0]),
    back: () => move(-1),
    next: () => move(1),
    failure: () => select(shown().at(-1)),
    all: () => {
      trace.classList.toggle("all");
      grid.querySelectorAll(".opened").forEach((row) => row.classList.remove("opened"));
      layOut(true);
    },
  };
  const keys = { ArrowLeft: "back", k: "back", ArrowRight: "next", j: "next", a: "all", A: "all" };
  // In a longer page these keys scroll, unless the reader is at work in the trace.
  const scrollingKeys = { ArrowUp: "back", ArrowDown: "next", Home: "first", End: "failure" };

  document.addEventListener("keydown", (event) => {
    const ours = trace.dataset.alone === "true" || trace.contains(document.activeElement);
    const action = keys[event.key] ?? (ours ? scrollingKeys[event.key] : undefined);
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      actions[action]();
    }
  });
  trace.tabIndex = -1;
  trace.style.outline = "none";
  trace.addEventListener("click", (event) => {
    const target = event.target.closest("[data-action], [data-goto], .fold, .step");
    if (target?.dataset.action) {
      actions[target.dataset.action]();
    } else if (target?.dataset.goto) {
      event.preventDefault();
      goTo(Number(target.dataset.goto));
    } else if (target?.matches(".fold")) {
      unfold(target);
    } else {
      select(target, false);
    }
  });

  dock.hidden = steps.length === 0;
  layOut(false);
  new ResizeObserver(() => layOut(false)).observe(grid);
}
