import datetime
import decimal
import sys

import pymysql

TEXTS = ["", "it's", 'say "x"', "back\\slash\\", "a\nb\r\x1a", "nul\0nul", "Zoë 😀", "x" * (20 << 20)]


def connect(**options):
    return pymysql.connect(host="127.0.0.1", port=int(sys.argv[1]), user="app", password="secret", database="test",
                           max_allowed_packet=64 << 20, **options)


writer, reader = connect(), connect(autocommit=True, ssl={"check_hostname": False})
write, read = writer.cursor(), reader.cursor()
write.execute("CREATE TABLE py (id INT AUTO_INCREMENT PRIMARY KEY, t LONGTEXT, b BLOB, u BIGINT UNSIGNED, d DECIMAL(65,30), at DATETIME(6))")
others = (bytes(range(256)), 2**64 - 1, decimal.Decimal("-0." + "1" * 30), datetime.datetime(2020, 1, 2, 3, 4, 5, 6))
for number, text in enumerate(TEXTS, 1):
    assert write.execute("INSERT INTO py (t, b, u, d, at) VALUES (%s, %s, %s, %s, %s)", (text, *others)) == 1
    assert write.lastrowid == number

# PyMySQL switches autocommit off only if the greeting says that it is on.
assert read.execute("SELECT id FROM py") == 0
writer.commit()
read.execute("SELECT t, b, u, d, at FROM py ORDER BY id")
assert list(read.fetchall()) == [(text, *others) for text in TEXTS]

for charset, text in [("latin1", "é€'\\"), ("gbk", "縗'中"), ("sjis", "表'\\")]:
    with connect(charset=charset, autocommit=True).cursor() as narrow:
        narrow.execute("UPDATE py SET t = %s WHERE id = 1", (text,))
        for cursor in narrow, read:
            cursor.execute("SELECT t FROM py WHERE id = 1")
            assert cursor.fetchone() == (text,), charset

try:
    write.execute("INSERT INTO py (id) VALUES (1)")
    raise AssertionError("a duplicate key was accepted")
except pymysql.IntegrityError as error:
    assert error.args[0] == 1062
print("ok")
