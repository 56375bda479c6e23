const assert = require('node:assert/strict');
const mysql = require('mysql2/promise');

const texts = ['', "it's", 'say "x"', 'back\\slash\\', 'a\nb\r\x1a', 'nul\0nul', 'Zoë 😀', 'x'.repeat(20 << 20)];
const bytes = Buffer.from([...Array(256).keys()]);

async function check(method, options) {
  const db = await mysql.createConnection({
    host: '127.0.0.1', port: Number(process.argv[2]), user: 'app', password: 'secret', database: 'test', ...options,
  });
  await db.query('DROP TABLE IF EXISTS node');
  await db.query('CREATE TABLE node (id INT AUTO_INCREMENT PRIMARY KEY, t LONGTEXT, b BLOB, j JSON)');
  for (const [index, text] of texts.entries()) {
    const [result] = await db[method]('INSERT INTO node (t, b, j) VALUES (?, ?, ?)', [text, bytes, '{"é": [1]}']);
    assert.equal(result.insertId, index + 1);
  }
  // Prepared, this driver sends every number as a DOUBLE.
  const [rows] = await db[method]('SELECT t, b, j FROM node WHERE id > ? ORDER BY id LIMIT ?', [0, 100]);
  assert.ok(rows.length === texts.length && rows.every((row, index) => row.t === texts[index] && row.b.equals(bytes)));
  assert.deepEqual(rows[0].j, { é: [1] });
  await assert.rejects(db[method]('SELECT nothing FROM node'), { code: 'ER_BAD_FIELD_ERROR' });

  await db.query('SET @left = 1');
  await db.changeUser({ user: 'app', password: 'secret' });
  assert.deepEqual((await db.query('SELECT @left AS l'))[0], [{ l: null }]);
  await db.end();
}

check('query', { ssl: { rejectUnauthorized: false } })
  .then(() => check('execute', {}))
  .then(() => console.log('ok'));
