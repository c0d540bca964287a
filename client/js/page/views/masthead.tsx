import type { ComponentChildren } from 'preact';

interface Props {
  title: ComponentChildren;
  /** Goes above the title. */
  trail?: ComponentChildren;
  /** Goes beside the title. */
  badge?: ComponentChildren;
  children: ComponentChildren;
}

/** The dark band with which each view begins. */
export function Masthead({ title, trail, badge, children }: Props) {
  return (
    <div class="masthead">
      <div class="column">
        {trail}
        <div class="title">
          <h1>{title}</h1>
          {badge}
        </div>
        <p>{children}</p>
      </div>
    </div>
  );
}
