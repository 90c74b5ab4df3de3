import list from './list.json' with { type: 'json' };

export default list;
