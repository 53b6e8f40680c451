import * as M from 'steamduct/datom';
import { main, same } from './tools';

const even: M.StandardSchema = {
  '~standard': { validate: (value) => (Number(value) % 2 ? { issues: [{ message: 'odd' }] } : { value }) },
};
const names = [
  'text',
  'float',
  'integer',
  'boolean',
  'list',
  'object',
  'function',
  'date',
  'anything',
] as const;
const optional = Object.fromEntries(names.map((name): [string, M.FieldType] => [name, `optional.${name}`]));

class Job extends M.Dataclass {
  static declaration: M.Declaration = {
    fields: { ...optional, tags: 'list.of.nonempty.text', tries: 'positive.integer', size: even },
    template: { tags: ['a'], tries: 1, size: 2 },
    freeze: 'deep',
  };
  declare readonly tries: number;
}

class Tags extends M.Cupofdatom {
  override read_name(name: string): M.ReadName {
    return { name, attributes: { read: true } };
  }
}

// prettier-ignore
main(async () => {
  const d: M.DatomOf<'^a', { n: number }> = M.new_datom('^a', { n: 1 });
  const key: M.Key = d.$key;
  const sigil: M.Sigil = '^';
  same(key, `${sigil}a`);
  const made: M.AnyDatom[] = [M.new_single_datom('a'), M.new_open_datom('a'), M.new_close_datom('a'), M.new_system_datom('a'), M.new_text_datom('t'), M.new_end_datom(), M.new_warning('ref', 'message', d)];
  same(made.map(({ $key }) => $key), ['^a', '<a', '>a', '~a', '^text', '~end', '~warning']);
  const frozen: M.Frozen<{ list: number[] }> = M.freeze({ list: [1] });
  const thawed: M.Thawed<typeof frozen> = M.thaw(frozen);
  same([frozen.list, thawed.list].map(Object.isFrozen), [true, false]);
  same(M.lets(d, (draft: M.Draft<typeof d>) => draft.n++), M.set(d, 'n', 2));
  same<object>(M.unset(d, 'n'), { $key: '^a' });
  same([M.is_datom(d), M.is_system(d), M.is_stamped(M.stamp(d)), M.is_stamped(M.unstamp(M.stamp(d))), M.is_fresh(M.new_fresh_datom('^a'))], [true, false, true, false, true]);
  const picked: M.Selected<typeof d, '^a'> = d;
  same([M.select(picked, '^?'), M.select(M.stamp(d), '^*'), M.select(M.stamp(d), '<b', '^a#stamped')], [true, false, true]);

  const settings: M.DatomSettings = { merge_values: false, freeze: false, dirty: true };
  const loose: M.Exported<M.Datom<boolean>> = new M.Datom(settings).export();
  same<object>(loose.new_datom('^a', { n: 1 }), { $key: '^a', $value: { n: 1 } });
  same([M.is_dirty(loose.stamp(d)), M.is_dirty(M.DATOM.stamp(d))], [true, false]);

  same(M.lets(new Job(), (draft) => draft.tries++).tries, 2);
  const cup = new Tags({ absorb: true } satisfies M.CupSettings);
  cup.cram('p', { lang: 'en' }, 'a');
  same<object[]>(cup.expand(), [{ $key: '<p', read: true, lang: 'en' }, { $key: '^text', text: 'a' }, { $key: '>p' }]);

  const emitters: M.Xemitter[] = [M.new_xemitter(), M.XE.new_scope()];
  for (const events of emitters) {
    events.contract('^a', () => 1);
    events.listen_to('^b', () => 2);
    events.listen_to_unheard(() => 3);
    events.listen_to_all(() => 4)();
    same([await events.delegate(d), await events.emit('^b', 0), await events.emit('^c')], [1, [2], [3]]);
  }

  const vnr: M.Vnr = M.VNR.deepen(M.VNR.new_vnr([1]));
  same(M.VNR.sort([M.VNR.advance(vnr), M.VNR.recede(vnr)]), [[1, -1], [1, 1]]);
  same([M.VNR.cmp([1], vnr), M.VNR.cmp_partial([1], vnr), M.VNR.cmp_total([1], vnr)], [0, 0, -1]);
});
