"""The layouts of camera-trap exports: what each calls its tables and its columns.

The names are those of Camtrap DP 1.0's table schemas, Wildlife Insights' data dictionary, the help
of camtrapR's ``recordTable`` and Wild.ID's workbook. Case and the marks between words are ignored.
"""

from ._table import Table, matches

# For each layout, the names under which it keeps each part, parted by commas, the best first.
STANDARDS: dict[str, dict[str, str]] = {
    "Camtrap DP": {
        "records": "observations",
        "deployments": "deployments",
        "time": "eventStart",
        "species": "scientificName",
        "deployment": "deploymentID",
        "station": "locationID, locationName",
        "kind": "observationType",
        "setup": "cameraSetupType",
        "level": "observationLevel",
        "start": "deploymentStart",
        "end": "deploymentEnd",
    },
    "Wildlife Insights": {
        "records": "sequences, images",
        "time": "timestamp, start_time",
        "genus": "genus",
        "station": "placename",
        "blank": "is_blank",
        "start": "start_date",
        "end": "end_date",
    },
    "Wild.ID": {
        "records": "Image",
        "deployments": "Deployment",
        "time": "Date_Time Captured",
        "species": "Genus Species",
        # Its own export has the slips of the pen.
        "station": "Deployment Location ID, Depolyment Location ID, Camera Trap Name",
        "kind": "Photo Type",
        "latitude": "Latitude Resolution",
        "longitude": "Longitude Resolution",
        "start": "Camera Deployment Begin Date",
        "end": "Camera Deployment End Date, Camera Deployment E Date",
    },
    "camtrapR": {
        "time": "DateTimeOriginal",
        "species": "Species",
        "station": "Station",
        "start": "Setup_date",
        "end": "Retrieval_date",
    },
    "any table": {
        "time": "date time, date",
        "species": "common name, species name, sps, taxon",
        "deployment": "deployment, survey id",
        "station": "station id, station name, camera, camera id, cam, site, site id, location name",
        "latitude": "latitude, lat, decimal latitude",
        "longitude": "longitude, lon, long, lng, decimal longitude",
        "zone": "time zone, tz",
        "hour": "hour",
        "minute": "minute, min",
        "start": "start",
        "end": "end",
    },
}


def names_of(part: str) -> list[str]:
    return [name for row in STANDARDS.values() for name in row.get(part, "").split(", ") if name]


def column_of(table: Table, part: str) -> int | None:
    """The first column with one of the part's names, and something in its first rows if any has."""
    named = [place for name in names_of(part) for place in matches(table.names, name)]
    return min(named, key=lambda place: not any(table.samples[place]), default=None)
