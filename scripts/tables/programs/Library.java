// SPDX-License-Identifier: GPL-2.0
// Hold records, maps and UTF-16 text. The heap is small enough for 32-bit references.
import java.nio.file.*;
import java.util.*;

public class Library {
	record Order(long id, String placed, String customer, String city, double total) {}

	static final Map<String, List<Order>> byCity = new TreeMap<>();
	static final Map<String, Set<Integer>> index = new HashMap<>();
	static final List<char[]> paragraphs = new ArrayList<>();

	public static void main(String[] arguments) throws Exception {
		for (String line : Files.readAllLines(Path.of("orders.csv"))) {
			String[] field = line.split(",");
			Order order = new Order(Long.parseLong(field[0]), field[1], field[2],
						field[4], Double.parseDouble(field[6]));

			byCity.computeIfAbsent(field[4], city -> new ArrayList<>()).add(order);
		}
		for (String line : Files.readAllLines(Path.of("english.txt"))) {
			int number = paragraphs.size();

			paragraphs.add(line.toCharArray());
			for (String word : line.toLowerCase().split("\\W+"))
				index.computeIfAbsent(word, key -> new TreeSet<>()).add(number);
		}
		System.out.println("ready");
		System.in.read();
	}
}
