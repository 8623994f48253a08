"""Sparse lists and logs, best-worst sheets, fuzzy numbers and cells parted by spaces."""

import pytest

from tests.files.reading.helpers import RATIOS, only, read
from tests.files.reading.rules import outcome


@pytest.mark.parametrize(
    "content",
    [
        "Criteria,Rent,Light,Noise\nBest to others,2,1,8\nOthers to worst,4,8,1",
        "Best to Others,Rent,Light,Noise\nLight,2,1,8\n\nOthers to the Worst,Noise\nRent,4\n"
        "Light,8\nNoise,1\n\nWeights,Rent,Light,Noise\n,.3,.6,.1",
        "Best to others\n,Rent,Light,Noise\nLight,2,1,8\nOthers to worst\n,Rent,Light,Noise\n"
        "Noise,4,8,1",
        "expert,criterion,BO,OW\nstudy,Rent,2,4\nstudy,Light,1,8\nstudy,Noise,8,1",
    ],
)
def test_best_worst_sheets_however_they_are_turned(content):
    assert outcome(content).startswith("study(Rent Light Noise) study 0.5 4 8")


def test_best_worst_people_may_share_one_table_and_contradict_themselves():
    content = "expert,item,BO,OW\nAnn,A,1,4\nAnn,B,2,2\nAnn,C,4,1\nBob,A,3,2\nBob,B,1,5\nBob,C,6,1"
    assert outcome(content) == "asks best-worst"
    assert (
        outcome(content, replies={"best-worst": "best"}) == "study(A B C) Ann 2 4 2, Bob 0.33 2 6"
    )


@pytest.mark.parametrize(
    "content",
    [
        "Cost Quality Risk\nCost 1 1/3 2\nQuality 3 1 5\nRisk 1/2 1/5 1",
        "3\n     Cost  Quality  Risk\nCost  1  0,33  2\nQuality  3  1  5\nRisk  0,5  0,2  1",
        "Cost Quality 1/3\nCost Risk 2\nQuality Risk 5",
        "My matrix\nCost Quality Risk\n[[1 1/3 2]\n [3 1 5]\n [0.5 0.2 1]]",
        ",Cost,Quality,Risk\nCost,(1,1,1),(1/4,1/3,1/2),(1,2,3)\nQuality,,(1,1,1),(4,5,6)\nRisk,,,1",
        "expert,a,b,l,m,u\nstudy,Cost,Quality,.25,1/3,.5\nstudy,Cost,Risk,1,2,3\n"
        "study,Quality,Risk,4,5,6",
        'a,b,ratio\nCost,Quality,"(1/4,1/3,1/2)"\nCost,Risk,1 2 3\nQuality,Risk,4;5;6',
        "name;Cost vs Quality;Cost vs Risk;Quality vs Risk\nstudy;(1/4, 1/3, 1/2);(1,2,3);(4,5,6)",
    ],
)
def test_spaces_and_fuzzy_numbers_in_any_layout(content):
    assert only(read(content)) == {"study": RATIOS}


@pytest.mark.parametrize(
    ("content", "reading"),
    [
        (
            "when,user,winner,loser\n10:00,u1,A,B\n10:01,u2,C,D\n10:02,u1,E,A\n10:02,u2,B,D",
            "(A B E C D) u1 5.5 0.18, u2 5.5 5.5",
        ),
        ("winner_id,loser_id\n3,1\n4,7\n1,7\n12,3", "(3 1 4 7 12) study 5.5 0.18 5.5 5.5"),
        ("Loser;Winner\nA;B\nC;B\nD;E", "(A B C D E) study 0.18 5.5 0.18"),
        (
            "left,right,choice\nApple,Pear,Apple\nPlum,Fig,right\nFig,Apple,left",
            "(Apple Pear Plum Fig) study 5.5 0.18 0.18",
        ),
        ("model_a,model_b,winner\nP,Q,model_a\nR,P,tie\nS,Q,model_b", "(P Q R S) study 5.5 1 5.5"),
        ("item1,item2,winner\n1,2,1\n3,4,4\n2,3,2", "(1 2 3 4) study 5.5 5.5 0.18"),
        ("chosen,rejected\nA,B\nC,B\nC,D", "(A B C D) study 5.5 0.18 5.5"),
        ("toy_a,toy_b,winner,time\nP,Q,toy_a,9:00\nQ,R,toy_b,9:01", "(P Q R) study 5.5 0.18"),
        ("Ratio,Item A,Item B\n3,P,Q\n5,R,Q", "(P Q R) study 3 0.2"),
        ("BO,OW,Item\n2,4,P\n\n1,8,Q\n,3,R\n8,1,S", "(P Q R S) study 0.5 4 8 3"),
        ("winner loser\nA B\nA C\nC D", "(A B C D) study 5.5 5.5 5.5"),
        ("Item A,Item B,Ratio\nA,B,3\nC,B,2\nD,E,5", "(A B C D E) study 3 0.5 5"),
        ("source,target,ratio\nA,B,3\nC,B,0.5\nB,D,5", "(A B C D) study 3 2 5"),
        ("i,j,a_ij\n1,2,3\n1,3,0.2\n3,4,5", "(1 2 3 4) study 3 0.2 5"),
        ("1 2 3\n1 3 5\n2 3 0.5", "(1 2 3) study 3 5 0.5"),
        (
            "expert,i,j,value\n1,1,2,3\n1,1,3,0.2\n1,2,3,5\n2,1,2,2\n2,1,3,4\n2,2,3,1",
            "(1 2 3) 1 3 0.2 5, 2 2 4 1",
        ),
        ("a,b,lower,middle,upper\nA,B,2,3,4\nA,C,4,5,6\nB,C,1,1,1", "(A B C) study 3 5 1"),
        (
            ",A,,,B,,,C,,\n,l,m,u,l,m,u,l,m,u\n"
            "A,1,1,1,2,3,4,4,5,6\nB,1/4,1/3,1/2,1,1,1,1,2,3\nC,1/6,1/5,1/4,1/3,1/2,1,1,1,1",
            "(A B C) study 3 5 2",
        ),
        (";A;B\nA;1,1,1;2,3,4\nB;0.25,0.33,0.5;1,1,1", "(A B) study 3"),
        (
            "L,A,B,C\nA,1,2,4\nB,.25,1,1\nC,.167,.333,1\nM,A,B,C\nA,1,3,5\n"
            "B,.333,1,2\nC,.2,.5,1\nU,A,B,C\nA,1,4,6\nB,.5,1,3\nC,.25,1,1",
            "(A B C) study 3 5 2",
        ),
        (
            "Criteria,Best (Light) to others,Others to worst (Noise)\nRent,2,4\n"
            "Light,1,8\nNoise,8,1",
            "(Rent Light Noise) study 0.5 4 8",
        ),
        (
            "Best to others\nExpert,Rent,Light,Noise\nAnn,2,1,8\nBob,1,3,5\n"
            "Others to worst\nExpert,Rent,Light,Noise\nAnn,4,8,1\nBob,5,2,1",
            "(Rent Light Noise) Ann 0.5 4 8, Bob 3 5 2",
        ),
        (
            "Running cost  1    3  5\nSite 2        1/3  1  2\nLook          1/5  1/2  1",
            "(Running cost Site 2 Look) study 3 5 2",
        ),
        ('"A" "B c"\n"A" 1 3\n"B c" 0.333 1', "(A B c) study 3"),
        (
            "1 1 1 2 3 4 4 5 6\n0.25 0.33 0.5 1 1 1 1 2 3\n0.17 0.2 0.25 0.33 0.5 1 1 1 1",
            "(Item 1 Item 2 Item 3) study 3 5 2",
        ),
        (
            "(1,1,1) (2,3,4) (4,5,6)\n"
            "(1/4,1/3,1/2) (1,1,1) (1,2,3)\n(1/6,1/5,1/4) (1/3,1/2,1) (1,1,1)",
            "(Item 1 Item 2 Item 3) study 3 5 2",
        ),
        ("1 3 5\n0,33 1 2\n0,2 0,5 1", "(Item 1 Item 2 Item 3) study 3 5 2"),
        ("1 3 5\n  1 2\n    1", "(Item 1 Item 2 Item 3) study 3 5 2"),
        ("A = [1 3 5;\n1/3 1 2;\n1/5 1/2 1];", "(Item 1 Item 2 Item 3) study 3 5 2"),
        (
            "[[1.    3.    5.   ]\n [0.333 1.    2.   ]\n [0.2   0.5   1.   ]]",
            "(Item 1 Item 2 Item 3) study 3 5 2",
        ),
    ],
)
def test_a_plain_kind_is_read_unasked(content, reading):
    assert outcome(content).split(" | ")[0] == f"study{reading}"


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("A,B,2,3,4\nA,C,4,5,6\nB,C,0.25,0.33,0.5", "asks bounds"),
        (
            ",A,,,,B,,,,C\nA,1,1,1,1,2,3,4,5,4,5,6,7\n"
            "B,.2,.25,.33,.5,1,1,1,1,1,2,3,4\nC,.14,.17,.2,.25,.25,.33,.5,1,1,1,1,1",
            "refuses Row 2, column C: This number stands inside",
        ),
        ("user,item,rating\n1,2,3\n1,3,5\n2,3,4\n3,1,2", "refuses"),
        ("A,B,3\nC,B,2\nB,D,5", "asks numbers"),
        ("Item,A,B,C\nBO,1,2,4\nItem,A,B,D\nOW,4,2,1", "refuses Row 4, column A: The two parts"),
        ("Item,Best,Worst\nRent,7,1\nLight,1,5\nNoise,3,3", "refuses"),
    ],
)
def test_what_only_looks_like_one_is_asked_about_or_refused(content, said):
    assert outcome(content).startswith(said)
