import { useState } from 'preact/hooks';
import { focusField } from '../components/field.tsx';

type Faults<Name extends string> = Partial<Record<Name, string | undefined>>;

export interface Fields<Name extends string> {
  values: Record<Name, string>;
  /** The props of a field. Typing in it clears its fault. */
  bind(name: Name): {
    name: Name;
    value: string;
    error: string | undefined;
    onValue(value: string): void;
  };
  /** Shows the faults and moves the focus to the first. Returns whether there was any. */
  refuse(form: HTMLFormElement, faults: Faults<Name>): boolean;
  clear(): void;
}

/** The text and the faults of a form's fields. */
export function useFields<Name extends string>(empty: Record<Name, string>): Fields<Name> {
  const [values, setValues] = useState(empty);
  const [faults, setFaults] = useState<Faults<Name>>({});

  return {
    values,
    bind: (name) => ({
      name,
      value: values[name],
      error: faults[name],
      onValue(value) {
        setValues((old) => ({ ...old, [name]: value }));
        setFaults((old) => ({ ...old, [name]: undefined }));
      },
    }),
    refuse(form, found) {
      setFaults(found);
      const first = (Object.keys(found) as Name[]).find((name) => found[name]);
      if (first) focusField(form, first);
      return first !== undefined;
    },
    clear: () => setValues(empty),
  };
}
