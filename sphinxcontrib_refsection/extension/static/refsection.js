// Shows a citation's reference in a hover card, and adds a "Copy" button to each BibTeX source.
(() => {
  "use strict";

  const LINK = "a[data-refsection-card]";
  const MARK = "a.refsection-footnote-mark";
  const WORDS = document.currentScript.dataset;
  const SHOW_DELAY = 120;
  const HIDE_DELAY = 250; // Long enough to move the pointer on to the card.
  const MARGIN = 8;

  const card = document.createElement("span");
  card.className = "refsection-card";
  card.id = "refsection-card";
  card.setAttribute("role", "tooltip");
  card.tabIndex = -1; // A click on its text then keeps the focus within it.

  let shownFor = null;
  let timer;
  let touched = false; // The latest press was made by a finger.
  let tappedOpen = null; // The link whose card a tap has opened.

  // Returns the content for a link's card: a copy of a footnote and its references, or of an entry.
  function contentOf(link) {
    const id = link.dataset.refsectionCard;
    const target = document.getElementById(id);
    const template = document.querySelector(`template[data-refsection-card="${id}"]`)?.content;
    const content = document.createDocumentFragment();
    const copyOf = (source) => [...(source?.childNodes ?? [])].map((node) => node.cloneNode(true));
    if (link.matches(MARK)) {
      for (const block of target?.querySelectorAll(":scope > :not(.label, .backrefs)") ?? []) {
        const paragraph = content.appendChild(document.createElement("span"));
        paragraph.className = "refsection-card-note";
        paragraph.append(...(block.matches("p") ? copyOf(block) : [block.cloneNode(true)]));
      }
      content.append(...copyOf(template));
    } else {
      content.append(...copyOf(template ?? target?.querySelector(".refsection-reference")));
    }
    for (const element of content.querySelectorAll("[id]")) element.removeAttribute("id");
    return content;
  }

  // Returns a link to the citation's target. The card needs it, as a tap only opens the card.
  function linkOnward(link) {
    const onward = document.createElement("a");
    onward.className = "refsection-card-link";
    onward.href = link.href;
    onward.textContent = `${link.matches(MARK) ? WORDS.footnotes : WORDS.references} →`;
    onward.addEventListener("click", () => later(hide, 0));
    return onward;
  }

  // Returns the first opaque background colour of the element or its ancestors.
  function backgroundBehind(element) {
    for (; element; element = element.parentElement) {
      const color = getComputedStyle(element).backgroundColor;
      if (!/^rgba\(|\/|^transparent/.test(color)) return color;
    }
    return "Canvas";
  }

  // Places the card below its link, or above the link if it only fits there.
  function position() {
    const line = shownFor.getClientRects()[0];
    if (!line) return hide();
    const { clientWidth, clientHeight } = document.documentElement;
    card.style.left = card.style.top = "0";
    // Measure where (0, 0) is: it is not the window's corner if an ancestor has a transform.
    const box = card.getBoundingClientRect();
    const left = Math.max(MARGIN, Math.min(line.left, clientWidth - box.width - MARGIN));
    const below = shownFor.getBoundingClientRect().bottom + (shownFor.matches(MARK) ? 10 : 4);
    const above = line.top - box.height - 4;
    const top = below + box.height > clientHeight && above >= 0 ? above : below;
    card.style.left = `${left - box.left}px`;
    card.style.top = `${top - box.top}px`;
  }

  function show(link) {
    clearTimeout(timer);
    const content = link !== shownFor && contentOf(link);
    if (!content?.firstChild) return;
    hide();
    shownFor = link;
    card.replaceChildren(content);
    if (touched) card.append(linkOnward(link));
    // Insert the card after the citation, so that Tab leads into it and the theme styles its links.
    (link.closest(".refsection-citation") ?? link).after(card);
    const page = card.closest("section, article, main, body");
    card.style.setProperty("--refsection-page-background", backgroundBehind(page));
    card.style.setProperty("--refsection-page-color", getComputedStyle(page).color);
    link.setAttribute("aria-describedby", card.id);
    position();
    if (card.querySelector(".math") && !card.querySelector("mjx-container")) {
      window.MathJax?.typesetPromise?.([card]).then(() => shownFor && position());
    }
    if (card.querySelector(".math") && !card.querySelector(".katex")) {
      window.renderMathInElement?.(card, window.katex_options);
      position();
    }
  }

  function hide() {
    clearTimeout(timer);
    shownFor?.removeAttribute("aria-describedby");
    shownFor = tappedOpen = null;
    card.remove();
  }

  function later(action, delay) {
    clearTimeout(timer);
    timer = setTimeout(action, delay);
  }

  // Shows, keeps or hides the card when the pointer or the focus moves to the target.
  function follow(target, showNow) {
    const link = target.closest?.(LINK);
    if (card.contains(target)) clearTimeout(timer);
    else if (link && showNow) show(link);
    else if (link) later(() => show(link), SHOW_DELAY);
    else if (showNow) hide();
    else if (!card.contains(document.activeElement)) later(hide, HIDE_DELAY);
  }

  // The first tap on a citation opens its card. A second tap, or a click, follows the link.
  function click(event) {
    if (card.contains(event.target)) return;
    const link = event.target.closest(LINK);
    const isFirstTap = touched && link && link !== tappedOpen;
    hide();
    if (isFirstTap) show(link);
    if (!shownFor) return;
    tappedOpen = link;
    event.preventDefault();
    event.stopPropagation();
  }

  function addCards() {
    const links = `a[role="doc-biblioref"][title], ${MARK}`;
    for (const link of document.querySelectorAll(links)) {
      link.dataset.refsectionCard = link.hash.slice(1);
      link.removeAttribute("title"); // The plain tooltip is for when this script does not run.
    }
    document.addEventListener("pointerover", (event) => {
      if (event.pointerType !== "touch") follow(event.target, false);
    });
    document.addEventListener("focusin", (event) => follow(event.target, true));
    document.addEventListener("pointerdown", (event) => (touched = event.pointerType === "touch"));
    // Safari sends no click for a tap on plain text. A finger that scrolls sends no pointerup.
    document.addEventListener("pointerup", ({ target }) => {
      if (touched && !card.contains(target) && !target.closest(LINK)) hide();
    });
    document.addEventListener("click", click, true); // Capture it before a theme scrolls away.
    document.addEventListener("keydown", (event) => {
      touched = false;
      if (event.key !== "Escape" || !shownFor) return;
      if (card.contains(document.activeElement)) shownFor.focus();
      hide();
    });
    for (const name of ["scroll", "resize"]) {
      addEventListener(name, (event) => shownFor && event.target !== card && position(), true);
    }
  }

  function addCopyButton(details) {
    const source = details.querySelector("pre");
    const button = document.createElement("button");
    button.type = "button";
    button.textContent = details.dataset.copy;
    button.addEventListener("click", async () => {
      try {
        await navigator.clipboard.writeText(source.textContent);
        button.textContent = details.dataset.copied;
        setTimeout(() => (button.textContent = details.dataset.copy), 2000);
      } catch {
        getSelection().selectAllChildren(source); // Plain http has no clipboard.
      }
    });
    details.append(button);
  }

  addCards();
  document.querySelectorAll(".refsection-bibtex").forEach(addCopyButton);
})();
