-- SPDX-License-Identifier: GPL-2.0
-- Hold tables of rows, of numbers and of text in the buffer pool, with their indexes.
CREATE DATABASE shop CHARACTER SET utf8mb4;
USE shop;
CREATE TABLE orders (id INT PRIMARY KEY, placed DATETIME, customer VARCHAR(80), email VARCHAR(99),
	city VARCHAR(40), status CHAR(10), total DECIMAL(10, 2), note TEXT,
	KEY (customer), KEY (city, placed));
LOAD DATA INFILE './orders.csv' IGNORE INTO TABLE orders
	FIELDS TERMINATED BY ',' OPTIONALLY ENCLOSED BY '"' ESCAPED BY '';
CREATE TABLE payments (id BIGINT AUTO_INCREMENT PRIMARY KEY, order_id INT, account INT,
	amount DOUBLE, paid TIMESTAMP, reference CHAR(30), KEY (account));
INSERT INTO payments SELECT NULL, id, CRC32(email) % 9000, total, placed, CONCAT('order ', id)
	FROM orders;
CREATE TABLE quotations (id INT AUTO_INCREMENT PRIMARY KEY, line TEXT, KEY (line(24)));
LOAD DATA INFILE './english.txt' IGNORE INTO TABLE quotations
	FIELDS TERMINATED BY '\0' ESCAPED BY '' (line);
