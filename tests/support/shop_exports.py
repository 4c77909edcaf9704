"""Made-up orders, in the layouts of shops and delivery programs."""

import csv
import io


def table(header, *rows):
    """Rows of cells, from a header and a mapping for each row."""
    names = header.split(",")
    assert all(row.keys() <= set(names) for row in rows)
    return [names, *([str(row.get(name, "")) for name in names] for row in rows)]


def saved(rows, separator=",", encoding="utf-8", case=str):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([list(map(case, rows[0])), *rows[1:]])
    return text.getvalue().encode(encoding)


def _shopify_line(order, quantity, item, shipped="true"):
    return {
        "Name": order, "Email": "buyer@example.com", "Created at": "2027-03-01 10:00:00 +0100",
        "Lineitem quantity": quantity, "Lineitem name": item, "Lineitem price": "9.50",
        "Lineitem sku": item[:3].upper(), "Lineitem requires shipping": shipped,
        "Lineitem taxable": "true", "Lineitem fulfillment status": "pending", "Vendor": "Us",
    }  # fmt: skip


def _shopify_order(number, name, street, day=1):
    return {
        "Id": 5500 + number, "Financial Status": "paid", "Fulfillment Status": "unfulfilled",
        "Paid at": f"2027-03-0{day} 10:00:05 +0100", "Accepts Marketing": "no", "Currency": "EUR",
        "Subtotal": "19.00", "Shipping": "4.90", "Taxes": "3.00", "Total": "23.90",
        "Discount Code": "X", "Discount Amount": "0.00", "Shipping Method": "Standard",
        "Billing Name": "The Payer", "Billing Street": "28 Mill Lane",
        "Billing Address1": "28 Mill Lane", "Billing City": "Ashby", "Billing Zip": "'AB1 2CD",
        "Shipping Name": name, "Shipping Street": f"{street}, Flat 2", "Shipping Address1": street,
        "Shipping Address2": "Flat 2", "Shipping City": "Ashby", "Shipping Zip": "'AB1 2CD",
        "Shipping Country": "NL", "Payment Method": "Card", "Refunded Amount": "0.00",
        "Outstanding Balance": "0.00", "Risk Level": "Low", "Source": "web",
        "Tax 1 Name": "VAT 21%", "Tax 1 Value": "3.00",
    }  # fmt: skip


SHOPIFY = table(
    "Name,Email,Financial Status,Paid at,Fulfillment Status,Fulfilled at,Accepts Marketing,"
    "Currency,Subtotal,Shipping,Taxes,Total,Discount Code,Discount Amount,Shipping Method,"
    "Created at,Lineitem quantity,Lineitem name,Lineitem price,Lineitem sku,"
    "Lineitem requires shipping,Lineitem taxable,Lineitem fulfillment status,Billing Name,"
    "Billing Street,Billing Address1,Billing Address2,Billing City,Billing Zip,Shipping Name,"
    "Shipping Street,Shipping Address1,Shipping Address2,Shipping City,Shipping Zip,"
    "Shipping Country,Notes,Cancelled at,Payment Method,Refunded Amount,Vendor,"
    "Outstanding Balance,Location,Id,Tags,Risk Level,Source,Tax 1 Name,Tax 1 Value",
    _shopify_line("#1001", 2, "Box") | _shopify_order(1, "Zoë Müller", "10 Mill Lane"),
    _shopify_line("#1001", 4, "Jar"),
    _shopify_line("#1001", 1, "Gift card", shipped="false"),
    _shopify_line("#1002", 3, "Box")
    | _shopify_order(2, "Al", "28 Mill Lane")
    | {"Cancelled at": "2027-03-01 12:00:00 +0100"},
    _shopify_line("#1002", 5, "Jar"),
    _shopify_line("#1003", 1, "Crêpe pan") | _shopify_order(3, "Bo", "20 Mill Lane", day=2),
)


def _woo_line(order, status, street, line, item, quantity, refunded=0):
    return {
        "Order Number": order, "Order Status": status, "Order Date": f"2027-03-0{order % 9} 10:00",
        "First Name (Billing)": "Zoë", "Address 1&2 (Billing)": "28 Mill Lane",
        "City (Billing)": "Ashby", "First Name (Shipping)": "Jörg",
        "Address 1&2 (Shipping)": street, "City (Shipping)": "Ashby",
        "Order Total Amount": "20.00", "Item #": line, "SKU": item.upper(), "Item Name": item,
        "Quantity": quantity, "Quantity (- Refund)": quantity - refunded, "Item Cost": "5.00",
    }  # fmt: skip


WOOCOMMERCE = table(
    "Order Number,Order Status,Order Date,Customer Note,First Name (Billing),"
    "Address 1&2 (Billing),City (Billing),First Name (Shipping),Address 1&2 (Shipping),"
    "City (Shipping),Order Total Amount,Item #,SKU,Item Name,Quantity,Quantity (- Refund),"
    "Item Cost",
    _woo_line(1001, "Processing", "10 Mill Lane", 1, "Box", 2),
    _woo_line(1001, "Processing", "10 Mill Lane", 2, "Jar", 5, refunded=1),
    _woo_line(1002, "wc-cancelled", "28 Mill Lane", 1, "Box", 3),
    _woo_line(1003, "Processing", "20 Mill Lane", 1, "Box", 1),
)

ROUTE4ME = [
    ["Alias", "dst_lat", "dst_lng", "Time", "Time Window Start", "Time Window End", "Priority"],
    ["Café", "52.01", "5.0", "10", "540", "600", "1"],
    ["Bäcker", "52.02", "5.0", "5", "900", "1020", "3"],
    ["Kiosk", "52.03", "5.0", "5", "", "", ""],
]

ROUTIFIC = [
    ["ID", "Name", "Lat", "Lng", "Start", "End", "Duration", "Load", "Type"],
    ["r1", "Café", "52.01", "5.0", "9:00", "12:00", "10", "2", "Chilled"],
    ["r2", "Bäcker", "52.02", "5.0", "", "", "5", "1", ""],
]

ONFLEET = [
    ["Recipient_Name", "Latitude", "Longitude", "completeAfter", "completeBefore", "Pickup"],
    ["Café", "52.01", "5.0", "03/25/2027 9:00 AM", "03/25/2027 1:00 PM", "FALSE"],
    ["Bäcker", "52.02", "5.0", "", "03/25/2027 17:00", "TRUE"],
]
