import { expect, test } from 'vitest';
import { withSection } from '../../bench/accuracy/page.js';

const page = 'Before\n<!-- a -->\nold\n<!-- /a -->\n<!-- b -->\nkept\n<!-- /b -->\n';

test('only the text between the named marks is replaced', () => {
  expect(withSection(page, 'a', 'new')).toBe(page.replace('old', 'new'));
});

test('a page without the marks is refused', () => {
  expect(() => withSection(page, 'c', 'new')).toThrow('<!-- c -->');
});
