// What the page does apart from the explorer: it unfolds for a link or for print, and it says what scrolls.

function unfoldTarget() {
  const target = document.getElementById(location.hash.slice(1));
  const folded = target?.closest("details:not([open])");
  if (!folded) return;
  folded.open = true;
  target.scrollIntoView();
}
addEventListener("hashchange", unfoldTarget);
unfoldTarget();

addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll("details:not([open])");
  for (const section of folded) section.open = true;
  addEventListener("afterprint", () => folded.forEach((section) => (section.open = false)), { once: true });
});

const widths = new ResizeObserver((changes) => {
  for (const { target } of changes) {
    const box = target.closest(".scroll");
    // In the next frame, since the sign changes the size that is being watched.
    requestAnimationFrame(() => box.classList.toggle("cut", box.scrollWidth > box.clientWidth + 1));
  }
});
for (const watched of document.querySelectorAll(".scroll, .scroll > *")) widths.observe(watched);
