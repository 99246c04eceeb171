"""The definitions of Mauw, Ramírez-Cruz and Trujillo-Rasua, and the guarantees built on them."""
