// The book ships one renderer and no speech engine, so MathJax's menu must not offer
// the others. Screen readers get the hidden MathML, which needs no further file.
window.MathJax.startup = {
  ready() {
    // Choices saved by another site, or another page on this disk, could ask for them.
    MathJax._.ui.menu.Menu.Menu.MENU_STORAGE = "srlib-mathjax-menu";
    MathJax.startup.defaultReady();
    const menu = MathJax.startup.document.menu.menu;
    menu.findID("Settings", "Renderer").hide();
    for (const item of menu.findID("Accessibility").submenu.items) {
      if (!["AssistiveMml", "InTabOrder"].includes(item.id)) item.hide();
    }
    MathJax.startup.promise.then(keepNumbersInView);
  },
};

// A formula that has to scroll would hide its number, which then goes below it.
function keepNumbersInView() {
  const observer = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      const labels = target.querySelectorAll("mlabeledtr > :first-child");
      const hidden = labels.length === 1 && target.scrollWidth > target.clientWidth + 1;
      const block = target.parentElement;
      if (hidden) block.dataset.number = labels[0].textContent;
      else delete block.dataset.number;
    }
  });
  document.querySelectorAll("div.math > mjx-container").forEach((e) => observer.observe(e));
}

// A centred formula leaves as much room on its left as its number takes on its right.
if (window.innerWidth < 600) window.MathJax.chtml = { displayAlign: "left" };
