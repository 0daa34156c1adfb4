import { ChevronDown, ChevronUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { type TableView, useQuery } from '../../client/client.ts';
import type { Step } from '../../shell/place.ts';
import { Button } from '../../ui/controls.tsx';
import { figure } from '../../ui/format.ts';
import type { Columns, Drafted } from '../draft.ts';
import { Relations } from '../relations.tsx';
import { DecisionList } from './decision-list.tsx';
import { Differences } from './differences.tsx';
import { Identities } from './identities.tsx';
import { MeasureList, TableList } from './table-list.tsx';

/** The list that the user opened at each step, or null where they folded it. */
const useOpened = create<Partial<Record<Step, string | null>>>(() => ({}));

export const openList = (step: Step, name: string | null): void => useOpened.setState({ [step]: name });

interface Pane {
  readonly name: string;
  readonly count: number;
  readonly isWarning?: boolean;
  readonly content: ReactNode;
}

type Props = Drafted & { step: Step; view: TableView; columns: Columns };

/** The lists of a publication, above the grid. One table of one measure has none until something is decided. */
export function Overview(props: Props) {
  const { step, view, draft } = props;
  const { id, shape, result, measureNames, identities } = view;
  const { data: decided } = useQuery('decisions', view.hasDecisions ? { table: id } : undefined);
  const hasSeveral = { tables: draft.tables.length > 1, measures: measureNames.length > 1 };
  const relations = shape?.relations ?? [];
  const differences = result?.differences?.length ?? 0;
  const panes = [
    (hasSeveral.tables || hasSeveral.measures) && {
      name: 'Tables',
      count: draft.tables.length,
      content: (
        <>
          <TableList {...props} isEditable={step === 'table'} />
          {hasSeveral.measures && step !== 'table' && <MeasureList view={view} />}
        </>
      ),
    },
    (hasSeveral.measures || identities.length > 0) && {
      name: 'Identities',
      count: shape?.identities.length ?? identities.length,
      content: <Identities view={view} />,
    },
    relations.length > 0 && {
      name: 'Related columns',
      count: relations.filter(({ isRelated }) => isRelated).length,
      content: <Relations table={id} relations={relations} />,
    },
    decided && { name: 'Decisions', count: decided.count, content: <DecisionList view={view} first={decided} /> },
    differences > 0 && {
      name: 'Differences',
      count: differences,
      isWarning: true,
      content: <Differences view={view} />,
    },
  ].filter(Boolean) as Pane[];
  const chosen = useOpened()[step];
  const listsTables =
    step === 'protect' ? hasSeveral.tables || hasSeveral.measures : step === 'table' && hasSeveral.tables;
  const usual = panes.find(({ isWarning }) => isWarning && step === 'protect') ?? (listsTables ? panes[0] : undefined);
  const opened = chosen === null ? undefined : (panes.find(({ name }) => name === chosen) ?? usual);
  if (panes.length === 0) return null;
  return (
    <section className="overview" aria-label="The publication">
      <div className="row">
        {panes.map((pane) => (
          <Button
            key={pane.name}
            tone="quiet"
            icon={pane === opened ? ChevronUp : ChevronDown}
            aria-expanded={pane === opened}
            data-warning={pane.isWarning}
            onClick={() => openList(step, pane === opened ? null : pane.name)}
          >
            {pane.name} ({figure(pane.count)})
          </Button>
        ))}
      </div>
      {opened && <div className="pane">{opened.content}</div>}
    </section>
  );
}
