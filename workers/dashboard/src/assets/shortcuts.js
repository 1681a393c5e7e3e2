// Conveniences only: every page works without this script.

document.addEventListener("keydown", (event) => {
  const { target } = event;
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && target.matches("textarea")) {
    target.form.requestSubmit();
  } else if (event.key === "/" && !target.matches("input, textarea, select")) {
    event.preventDefault();
    document.querySelector("input[type=search]")?.focus();
  }
});

// On a phone the navigation scrolls sideways, and the current page may be out of sight.
const current = document.querySelector(".sections [aria-current]");
if (current) current.parentElement.scrollLeft = current.offsetLeft - window.innerWidth / 3;
