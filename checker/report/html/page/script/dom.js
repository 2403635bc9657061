// Making elements. Every string becomes a text node or an attribute's value, and never markup.

/**
 * Spells out the characters that could hide or reorder text.
 * @param {string} text
 */
function printable(text) {
  return text.replace(/(?![\t\n])[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`);
}

/** @param {Element} parent @param {Child} child */
function appendChild(parent, child) {
  if (Array.isArray(child)) child.forEach((item) => appendChild(parent, item));
  else if (child instanceof Node) parent.append(child);
  else if (child || child === 0) parent.append(printable(String(child)));
}

/** @param {Element} parent @param {...Child} children */
function fill(parent, ...children) {
  parent.textContent = '';
  appendChild(parent, children);
}

/**
 * Names that start with -- are custom properties, because the page's policy allows no style attribute.
 * @template {HTMLElement | SVGElement} T
 * @param {T} element @param {string | Attributes} attributes a string is the class @param {Child[]} children
 */
function furnish(element, attributes, children) {
  for (const [name, value] of Object.entries(typeof attributes === 'string' ? { class: attributes } : attributes)) {
    if (value === null || value === false || value === '') continue;
    if (name.startsWith('--')) element.style.setProperty(name, String(value));
    else element.setAttribute(name, printable(String(value)));
  }
  appendChild(element, children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag @param {string | Attributes} attributes @param {...Child} children
 */
function html(tag, attributes = '', ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag @param {string | Attributes} attributes @param {...Child} children
 */
function svg(tag, attributes = '', ...children) {
  return furnish(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** @param {string | Attributes} attributes @param {() => void} action @param {...Child} children */
function button(attributes, action, ...children) {
  const element = html('button', attributes, ...children);
  element.type = 'button';
  element.addEventListener('click', action);
  return element;
}

/**
 * Scrolls one box, and not the page, so that a part of it is in sight.
 * @param {Element} box @param {Element} part
 */
function reveal(box, part, headroom = 0) {
  const outer = box.getBoundingClientRect();
  const inner = part.getBoundingClientRect();
  const margin = 24;
  if (inner.top < outer.top + headroom + margin || inner.bottom > outer.bottom - margin) {
    box.scrollTop += (inner.top + inner.bottom - outer.top - headroom - outer.bottom) / 2;
  }
  if (inner.width < outer.width && (inner.left < outer.left + margin || inner.right > outer.right - margin)) {
    box.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  }
}

/** @param {number} count @param {string} noun */
function counted(count, noun) {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** @param {string} text @param {number} longest */
function cut(text, longest) {
  const characters = [...text];
  return characters.length <= longest ? text : `${characters.slice(0, longest - 1).join('')}…`;
}

/** @param {string[]} items */
function shortList(items, most = 12) {
  return items.length <= most ? items.join(', ') : `${items.slice(0, most).join(', ')} and ${items.length - most} more`;
}

/**
 * A sentence in which `this` is code.
 * @param {string} text @returns {Child}
 */
function prose(text) {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? html('code', '', part) : part));
}

/** @param {number[]} numbers */
function largest(numbers, least = -Infinity) {
  return numbers.reduce((most, number) => Math.max(most, number), least);
}

/** @param {number[]} numbers */
function smallest(numbers) {
  return numbers.reduce((least, number) => Math.min(least, number), Infinity);
}

/** @param {number[]} numbers */
function sum(numbers) {
  return numbers.reduce((total, number) => total + number, 0);
}
