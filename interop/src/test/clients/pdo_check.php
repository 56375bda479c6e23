<?php
function check(bool $holds, string $what): void
{
    if (!$holds) throw new Exception($what);
}

$texts = ["", "it's", 'say "x"', "back\\slash\\", "a\nb\r\x1a", "nul\0nul", "Zoë 😀", str_repeat("x", 20 << 20)];
$bytes = implode(array_map("chr", range(0, 255)));
foreach ([true, false] as $emulated) {
    $db = new PDO("mysql:host=127.0.0.1;port=$argv[1];dbname=test;charset=utf8mb4", "app", "secret",
        [PDO::ATTR_EMULATE_PREPARES => $emulated, PDO::MYSQL_ATTR_COMPRESS => !$emulated]);
    $db->exec("DROP TABLE IF EXISTS php");
    $db->exec("CREATE TABLE php (id INT AUTO_INCREMENT PRIMARY KEY, t LONGTEXT, b BLOB)");
    $insert = $db->prepare("INSERT INTO php (t, b) VALUES (?, ?)");
    foreach ($texts as $index => $text) {
        $insert->execute([$text, $bytes]);
        check($db->lastInsertId() == $index + 1, "insert id");
    }

    $db->beginTransaction();
    check($db->inTransaction() && $db->exec("DELETE FROM php") === count($texts), "delete");
    $db->rollBack();

    $select = $db->prepare("SELECT id, t, b FROM php WHERE id = :id");
    foreach ($texts as $index => $text) {
        $select->execute(["id" => $index + 1]);
        check($select->fetchAll(PDO::FETCH_NUM) === [[$index + 1, $text, $bytes]], "value $index");
    }
    try {
        $db->query("SELECT * FROM nowhere");
        check(false, "a missing table was found");
    } catch (PDOException $error) {
        check($error->getCode() === "42S02", "SQL state");
    }
}
echo "ok\n";
