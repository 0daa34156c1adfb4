import { ChevronDown, type LucideIcon } from 'lucide-react';
import { Button as AriaButton, Menu, MenuItem, MenuTrigger, Popover, Separator } from 'react-aria-components';

export type MenuEntry = { label: string; action(): unknown; disabled?: boolean; keys?: string } | 'separator';

export function MenuButton({
  label,
  icon: Icon,
  entries,
  quiet,
}: {
  label: string;
  icon?: LucideIcon;
  entries: MenuEntry[];
  quiet?: boolean;
}) {
  return (
    <MenuTrigger>
      <AriaButton className={`button ${Icon ? 'quiet icon' : quiet ? 'quiet' : ''}`} aria-label={label}>
        {Icon ? <Icon /> : label}
        {!Icon && <ChevronDown />}
      </AriaButton>
      <Popover className="popover" offset={4}>
        <Menu className="menu">
          {[...entries.entries()].map(([place, entry]) =>
            entry === 'separator' ? (
              <Separator key={place} />
            ) : (
              <MenuItem key={place} textValue={entry.label} isDisabled={entry.disabled} onAction={entry.action}>
                <span>{entry.label}</span>
                {entry.keys && <kbd aria-hidden>{entry.keys}</kbd>}
              </MenuItem>
            ),
          )}
        </Menu>
      </Popover>
    </MenuTrigger>
  );
}
