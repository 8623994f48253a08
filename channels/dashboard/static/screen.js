// Nobody scrolls a projector, so long names make the whole screen smaller until it fits.

const screen = document.getElementById("screen");
const SMALLEST = 0.5;

function fit() {
  const isWide = innerWidth > innerHeight;
  let scale = 1;
  screen.style.setProperty("--fit", scale);
  while (isWide && scale > SMALLEST && screen.offsetHeight > innerHeight) {
    screen.style.setProperty("--fit", (scale -= 0.04));
  }
}

fit();
addEventListener("resize", fit);
new MutationObserver(fit).observe(screen, { childList: true });
